# The solve over MPI ranks, which the program and the benchmarks share.
annulus_layer(annulus_distributed STATIC)
annulus_unit(annulus_distributed distributed hypre/*.cpp)
annulus_lib_options(annulus_distributed)
target_link_libraries(annulus_distributed
  PUBLIC annulus::solver annulus_support annulus::hypre PRIVATE annulus_solver_internals)
