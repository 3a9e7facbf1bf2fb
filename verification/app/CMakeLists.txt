# The annulus command. Nothing links it.
add_executable(annulus)
annulus_compile_options(annulus)
# It only parses arguments and calls the layers below, and CLI11 is slow to optimise.
annulus_unit(annulus app *.cpp commands/*.cpp RELEASE_FLAG -O0)
target_compile_definitions(annulus PRIVATE ANNULUS_VERSION="${PROJECT_VERSION}")
target_include_directories(annulus PRIVATE .)

# A target of its own, so that finding hypre changes how this one file is compiled, and no other.
if(TARGET annulus_distributed)
  add_library(annulus_ranks OBJECT ranks/with_hypre.cpp)
  target_link_libraries(annulus_ranks PRIVATE annulus_distributed)
else()
  add_library(annulus_ranks OBJECT ranks/without_hypre.cpp)
endif()
annulus_compile_options(annulus_ranks)
target_compile_options(annulus_ranks PRIVATE $<$<CONFIG:Release>:-O0>)
target_include_directories(annulus_ranks PRIVATE .)
target_link_libraries(annulus_ranks PRIVATE annulus_reporting)

target_link_libraries(annulus PRIVATE annulus_ranks annulus_reporting CLI11::CLI11 ZLIB::ZLIB
  ${CMAKE_DL_LIBS})
# The linker keeps the first copy of each template. This puts the optimised JSON parser before the
# command's own, which would make a long history three times slower to read.
target_link_options(annulus PRIVATE $<TARGET_OBJECTS:annulus_json>)
