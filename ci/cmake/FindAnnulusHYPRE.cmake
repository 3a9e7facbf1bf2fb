# Defines annulus::hypre, with MPI. Debian's hypre ships no CMake package.
find_path(HYPRE_INCLUDE_DIR HYPRE.h PATH_SUFFIXES hypre)
find_library(HYPRE_LIBRARY HYPRE)
if(HYPRE_LIBRARY)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(AnnulusHYPRE
  REQUIRED_VARS HYPRE_LIBRARY HYPRE_INCLUDE_DIR MPI_CXX_FOUND)

if(AnnulusHYPRE_FOUND AND NOT TARGET annulus::hypre)
  add_library(annulus::hypre UNKNOWN IMPORTED)
  set_target_properties(annulus::hypre PROPERTIES
    IMPORTED_LOCATION ${HYPRE_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${HYPRE_INCLUDE_DIR}
    INTERFACE_LINK_LIBRARIES MPI::MPI_CXX)
endif()
