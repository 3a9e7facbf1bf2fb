# With paths relative to the source tree, every checkout shares its objects: ci/audit builds on that.
if(ANNULUS_WITH_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  find_program(ANNULUS_CCACHE ccache)
  if(ANNULUS_CCACHE)
    set(CMAKE_CXX_COMPILER_LAUNCHER
      ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_DEPEND=1 ${ANNULUS_CCACHE})
  endif()
endif()

# The language level and the warnings, set for each target so that a parent project keeps its own.
function(annulus_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wold-style-cast
    -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough -Wformat=2
    -Wno-overlength-strings  # embedded files
    $<$<BOOL:${ANNULUS_WERROR}>:-Werror>
    # The checks rely on NaN and on IEEE rounding, whatever flags a parent project sets.
    -fno-fast-math)
endfunction()

# annulus_unit(TARGET NAME PATTERN... [RELEASE_FLAG flag]) adds the sources that match, and that the
# target does not have yet, to be compiled as one unit. Most of a small file's time goes to the
# libraries' headers and templates, which a unit pays for once. CMake's own UNITY_BUILD would write
# absolute paths, which ccache cannot share between checkouts. RELEASE_FLAG is for code that only
# moves records about or prints them: -O3 gains it nothing, and triples its build time.
function(annulus_unit target name)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" RELEASE_FLAG "")
  file(GLOB sources CONFIGURE_DEPENDS ${arg_UNPARSED_ARGUMENTS})
  get_target_property(earlier ${target} SOURCES)
  list(REMOVE_ITEM sources ${earlier})
  target_sources(${target} PRIVATE ${sources})
  if(ANNULUS_UNITY_BUILD)
    set_source_files_properties(${sources} PROPERTIES HEADER_FILE_ONLY ON)
    file(REAL_PATH ${CMAKE_CURRENT_BINARY_DIR} here)
    set(includes "")
    foreach(source IN LISTS sources)
      file(REAL_PATH ${source} source)
      file(RELATIVE_PATH source ${here} ${source})
      string(APPEND includes "#include \"${source}\"\n")
    endforeach()
    set(sources ${CMAKE_CURRENT_BINARY_DIR}/unit_${name}.cpp)
    file(CONFIGURE OUTPUT ${sources} CONTENT "@includes@" @ONLY)
    target_sources(${target} PRIVATE ${sources})
  endif()
  set_source_files_properties(${sources} PROPERTIES
    COMPILE_OPTIONS "$<$<CONFIG:Release>:${arg_RELEASE_FLAG}>")
endfunction()

# A layer's include root is its own folder. It sees those of the layers that it links, and no other.
function(annulus_layer target type)
  add_library(${target} ${type})
  annulus_compile_options(${target})
  target_include_directories(${target} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
endfunction()

# Registers the tests of a GoogleTest program, with the labels of docs/checks.md.
function(annulus_tests target)
  annulus_compile_options(${target})
  target_link_libraries(${target} PRIVATE GTest::gmock_main)
  # The tests spend their time in the libraries, and would spend more in the optimiser.
  target_compile_options(${target} PRIVATE -O0)
  gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES TEST_FILTER "-Slow*"
    PROPERTIES LABELS quick)
  gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES TEST_FILTER "Slow*"
    PROPERTIES LABELS slow PROCESSORS 2)
endfunction()

# Writes {"file name", "content"} initialisers for the files, to be included in C++.
function(annulus_embed output)
  set(entries "")
  foreach(path IN LISTS ARGN)
    cmake_path(GET path FILENAME name)
    file(READ ${path} bytes HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
    string(APPEND entries "{\"${name}\", \"${bytes}\"},\n")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  file(CONFIGURE OUTPUT ${output} CONTENT "@entries@" @ONLY)
endfunction()
