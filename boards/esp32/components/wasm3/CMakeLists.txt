# The interpreter, with the settings that it has on every board.
idf_component_register(SRC_DIRS "${WASM3_DIR}" LDFRAGMENTS linker.lf)

target_include_directories(${COMPONENT_LIB} SYSTEM PUBLIC "${WASM3_DIR}")
target_compile_options(${COMPONENT_LIB} PUBLIC "SHELL:-include \"${FIRMWARE_DIR}/wasm3_config.h\"")
target_compile_options(${COMPONENT_LIB} PRIVATE -std=gnu11 -O3 -w)
# Each wasm load and store is a memcpy, which ESP-IDF's -fno-builtin-memcpy would make a function call.
target_compile_definitions(${COMPONENT_LIB} PRIVATE memcpy=__builtin_memcpy)
