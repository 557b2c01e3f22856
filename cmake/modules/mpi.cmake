# Open MPI and the kin of MPICH differ in their ABI, so each needs a module. omnifft_mpi is for the
# MPI that CMake finds, and omnifft_mpi_twin for the other kind, if pkg-config knows of one.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI 3.0 QUIET COMPONENTS CXX)

if(NOT MPI_CXX_FOUND)
  message(STATUS "omnifft: MPI was not found")
  return()
endif()

omnifft_sources(mpi_sources native/mpi)
function(omnifft_mpi_module name)
  # It has its own copy of the job threads, so that a wait for a peer never holds up a transform.
  omnifft_addon(${name} ${mpi_sources}
    native/hosts/node/async_calls.cc native/hosts/node/values.cc
    native/system/job_queue.cc native/core/memory_budget.cc native/system/workspace_turn.cc)
endfunction()

omnifft_mpi_module(omnifft_mpi)
target_link_libraries(omnifft_mpi PRIVATE MPI::MPI_CXX)
message(STATUS "omnifft: building the MPI module against ${MPI_CXX_LIBRARIES}")

set(mpi_is_open "")
if(EXISTS "${MPI_CXX_HEADER_DIR}/mpi.h")
  file(STRINGS ${MPI_CXX_HEADER_DIR}/mpi.h mpi_is_open REGEX "define OPEN_MPI ")
endif()
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND AND mpi_is_open)
  pkg_check_modules(mpi_twin QUIET mpich)
elseif(PKG_CONFIG_FOUND)
  pkg_check_modules(mpi_twin QUIET ompi-c)
endif()

set(mpi_libraries ${MPI_CXX_LIBRARIES})
if(mpi_twin_FOUND)
  list(FILTER mpi_twin_LINK_LIBRARIES INCLUDE REGEX "mpi[^/]*$") # and not those that it uses
  list(APPEND mpi_libraries ${mpi_twin_LINK_LIBRARIES})
  omnifft_mpi_module(omnifft_mpi_twin)
  target_include_directories(omnifft_mpi_twin SYSTEM PRIVATE ${mpi_twin_INCLUDE_DIRS})
  target_compile_definitions(omnifft_mpi_twin PRIVATE MPICH_SKIP_MPICXX OMPI_SKIP_MPICXX)
  target_link_libraries(omnifft_mpi_twin PRIVATE ${mpi_twin_LINK_LIBRARIES})
  message(STATUS "omnifft: building a second MPI module against ${mpi_twin_LINK_LIBRARIES}")
endif()

# MPICH's ABI names its library libmpi.so.12, but Debian's is libmpich.so.12. The alias has no code:
# it answers to Debian's name, and asks for the other, which it learns from an empty library.
if(mpi_libraries MATCHES "libmpich\\.so")
  file(CONFIGURE OUTPUT mpi_soname.cc CONTENT "")
  add_library(mpi_soname SHARED ${CMAKE_CURRENT_BINARY_DIR}/mpi_soname.cc)
  set_target_properties(mpi_soname PROPERTIES OUTPUT_NAME mpi SOVERSION 12)
  omnifft_module(omnifft_mpi_alias ${CMAKE_CURRENT_BINARY_DIR}/mpi_soname.cc)
  target_link_libraries(omnifft_mpi_alias PRIVATE mpi_soname)
  target_link_options(omnifft_mpi_alias PRIVATE LINKER:--no-as-needed,-soname,libmpich.so.12)
  set_target_properties(omnifft_mpi_alias PROPERTIES SKIP_BUILD_RPATH ON)
endif()
