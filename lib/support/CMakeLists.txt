# Text, files, numbers, threads, processes and sparse matrices. It knows no equation.

# Its objects go into the solver's archive, so that an installation has no library of internals.
annulus_layer(annulus_support_objects OBJECT)
annulus_unit(annulus_support_objects support files/*.cpp numbers/*.cpp processes/*.cpp
  resources/*.cpp text/*.cpp threads/*.cpp sparse/*.cpp)
annulus_lib_options(annulus_support_objects)
target_include_directories(annulus_support_objects PUBLIC include)
target_link_libraries(annulus_support_objects
  PUBLIC Eigen3::Eigen fmt::fmt Threads::Threads PRIVATE annulus::umfpack Iconv::Iconv)

# Its headers alone: CMake does not pass objects on through an interface.
add_library(annulus_support INTERFACE)
target_link_libraries(annulus_support INTERFACE annulus_support_objects)

# Apart, since the installed libraries neither read nor write JSON.
if(annulus_has_program)
  annulus_layer(annulus_json STATIC)
  annulus_unit(annulus_json json json/*.cpp)
  annulus_lib_options(annulus_json)
  target_link_libraries(annulus_json PUBLIC annulus_support nlohmann_json::nlohmann_json)
endif()
