# Audits, planted faults, run records, and the history with its alerts.
set(version_source ${CMAKE_CURRENT_BINARY_DIR}/generated/source_version.cpp)
add_custom_target(annulus_source_version BYPRODUCTS ${version_source}
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${version_source}
          -P ${PROJECT_SOURCE_DIR}/ci/cmake/WriteSourceVersion.cmake)

annulus_layer(annulus_regression STATIC)
annulus_unit(annulus_regression regression */*.cpp)
annulus_verification_options(annulus_regression)
target_sources(annulus_regression PRIVATE ${version_source})
add_dependencies(annulus_regression annulus_source_version)
target_link_libraries(annulus_regression PUBLIC annulus_json annulus_suite)
