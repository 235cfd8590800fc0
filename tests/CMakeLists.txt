file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test-support STATIC ${support_sources})
target_link_libraries(test-support PUBLIC scenes formats testing)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS test_*.c)
foreach(source ${test_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test-support)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300)
endforeach()
set_tests_properties(test_faults PROPERTIES COST 100) # the longest starts first

# The AVX-512 kernel once more, on SIMDe's emulation of its instructions.
if(NOT CMAKE_CROSSCOMPILING)
  add_library(emulated OBJECT ../src/exact/prefilter/cull_avx512.c)
  target_include_directories(emulated SYSTEM PRIVATE support/emulated)
  target_compile_definitions(emulated PRIVATE SURE_EMULATED_AVX512)
  target_compile_options(emulated PRIVATE -Wno-psabi)
  target_link_libraries(emulated PRIVATE formats)
  set_target_properties(emulated PROPERTIES EXPORT_COMPILE_COMMANDS OFF) # SIMDe is not ours to lint
  target_compile_definitions(test_kernels PRIVATE HAS_EMULATED_AVX512)
  target_link_libraries(test_kernels PRIVATE emulated)
endif()

add_executable(soak api/soak.c)
target_link_libraries(soak PRIVATE test-support)

# The released program, against the released header and against today's.
foreach(header released current)
  add_executable(program-${header} release/program.c)
  target_link_libraries(program-${header} PRIVATE surehull_static m)
  add_test(NAME program-${header} COMMAND program-${header}
           ${CMAKE_CURRENT_SOURCE_DIR}/release/journals/c-locate.txt ${header}.journal)
endforeach()
target_include_directories(program-released BEFORE PRIVATE release/include)

# test_install.py runs the examples; building them here puts them before the compiler's warnings.
foreach(example points oracle)
  add_executable(example-${example} ../examples/${example}.c)
  target_link_libraries(example-${example} PRIVATE surehull_static)
endforeach()
