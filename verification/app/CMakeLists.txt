# The annulus command. Nothing links it.
add_executable(annulus)
annulus_verification_options(annulus)
annulus_unit(annulus command_line *.cpp)
annulus_unit(annulus commands commands/*.cpp)
target_compile_definitions(annulus PRIVATE ANNULUS_VERSION="${PROJECT_VERSION}")
target_include_directories(annulus PRIVATE .)

# A target of its own, so that finding hypre changes how this one file is compiled, and no other.
if(TARGET annulus_distributed)
  add_library(annulus_ranks OBJECT ranks/with_hypre.cpp)
  target_link_libraries(annulus_ranks PRIVATE annulus_distributed)
else()
  add_library(annulus_ranks OBJECT ranks/without_hypre.cpp)
endif()
annulus_verification_options(annulus_ranks)
target_include_directories(annulus_ranks PRIVATE .)
target_link_libraries(annulus_ranks PRIVATE annulus_reporting)

target_link_libraries(annulus PRIVATE annulus_ranks annulus_reporting CLI11::CLI11 ZLIB::ZLIB
  ${CMAKE_DL_LIBS})
