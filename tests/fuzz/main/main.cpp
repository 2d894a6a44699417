// usage: FUZZ_TARGET=NAME fuzzer CORPUS [libFuzzer's options]
#include "../targets.h"

#include <algorithm>
#include <fstream>
#include <iostream>

namespace {
const oledlab::fuzz::Target* target = nullptr;
}

extern "C" int LLVMFuzzerInitialize(const int* argc, char*** argv) {
    const char* wanted = std::getenv("FUZZ_TARGET");
    for (const oledlab::fuzz::Target& each : oledlab::fuzz::targets()) {
        if (!wanted)
            std::cout << each.name << '\n';
        else if (each.name == wanted)
            target = &each;
    }
    if (!target)
        std::exit(wanted ? 2 : 0);
    if (*argc > 1 && std::filesystem::is_directory((*argv)[1])) {
        int number = 0;
        for (const std::string& seed : target->seeds(OLEDLAB_SOURCE_DIR))
            std::ofstream(std::filesystem::path((*argv)[1]) / ("seed-" + std::to_string(++number)), std::ios::binary)
                << seed;
    }
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
    target->accepts({bytes, size});
    return 0;
}
