# Defines annulus::umfpack, linked to OpenBLAS. SuiteSparse 5 ships no CMake package. The names are
# our own, since many projects have a FindUMFPACK and a UMFPACK::UMFPACK that mean something else.
find_path(UMFPACK_INCLUDE_DIR umfpack.h PATH_SUFFIXES suitesparse)
find_library(UMFPACK_LIBRARY umfpack)
find_library(UMFPACK_BLAS_LIBRARY openblas)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(AnnulusUMFPACK
  REQUIRED_VARS UMFPACK_LIBRARY UMFPACK_INCLUDE_DIR UMFPACK_BLAS_LIBRARY)

if(AnnulusUMFPACK_FOUND AND NOT TARGET annulus::umfpack)
  add_library(annulus::umfpack INTERFACE IMPORTED)
  target_include_directories(annulus::umfpack INTERFACE ${UMFPACK_INCLUDE_DIR})
  target_link_libraries(annulus::umfpack INTERFACE ${UMFPACK_LIBRARY} ${UMFPACK_BLAS_LIBRARY})
endif()
