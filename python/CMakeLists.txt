# The extension module. In a build folder, python/ is then a package that can be imported.

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
set(package ${CMAKE_CURRENT_BINARY_DIR}/surehull)

file(GLOB binding_sources CONFIGURE_DEPENDS binding/*.c)
add_library(binding MODULE ${binding_sources})
target_link_libraries(binding PRIVATE formats Python::Module)
target_link_options(binding PRIVATE LINKER:--exclude-libs,ALL LINKER:--as-needed)
set_target_properties(binding PROPERTIES OUTPUT_NAME _core PREFIX "" SUFFIX .abi3.so
                      LIBRARY_OUTPUT_DIRECTORY ${package})

if(SKBUILD)
  install(TARGETS binding DESTINATION surehull)
  install(TARGETS surehull DESTINATION surehull/bin)
  install(FILES _surehull_command.py DESTINATION .)
else()
  file(MAKE_DIRECTORY ${package}/spatial)
  file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} surehull/*.py)
  foreach(module ${modules})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${module} ${CMAKE_CURRENT_BINARY_DIR}/${module}
         SYMBOLIC)
  endforeach()
endif()
