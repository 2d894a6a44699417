#!/usr/bin/env bash
# Builds the libraries for Windows from Debian's source packages, into build/mingw/prefix.
# A library is built again only when its recipe below changes.
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
work=$(realpath -m "$here/../../build/mingw")
prefix=$work/prefix
host=x86_64-w64-mingw32
export CC=$host-gcc-posix CXX=$host-g++-posix MAKEFLAGS CMAKE_BUILD_PARALLEL_LEVEL
CMAKE_BUILD_PARALLEL_LEVEL=$(nproc)
MAKEFLAGS=-j$CMAKE_BUILD_PARALLEL_LEVEL

# apt with lists of its own, so that the system's stay as they are.
private_apt() {
    "apt-$1" -qq -o "Dir::Etc::SourceList=$work/apt/sources.list" -o Dir::Etc::SourceParts=/dev/null \
        -o "Dir::State::Lists=$work/apt/lists" -o "Dir::Cache=$work/apt/cache" -o APT::Sandbox::User=root "${@:2}"
}

# The sources come from wherever this system takes its Debian packages.
list_sources() {
    mkdir -p "$work"/apt/{lists/partial,cache}
    # shellcheck disable=SC2016 # These are apt's own variables.
    apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Identifier: Packages' 'Origin: Debian' |
        sort -u >"$work/apt/sources.list"
    private_apt get update
}

# A mirror may lack some files. An earlier version will then do, or else the author's own, without Debian's patches.
unpack() {
    local version
    for version in $(private_apt cache madison "$1" | awk '{ print $3 }'); do
        private_apt get source --only-source "$1=$version" && return
    done
    private_apt get source --only-source --tar-only "$1"
    tar -xf ./*.orig.tar.?z
}

with_cmake() {
    cmake -S . -B _build -G Ninja --toolchain "$here/mingw.cmake" -DCMAKE_BUILD_TYPE=Release \
        -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib -DBUILD_SHARED_LIBS=ON -DBUILD_TESTING=OFF "$@"
    cmake --build _build
    cmake --install _build
}

with_autotools() {
    autoreconf --force --install
    ./configure --host=$host --prefix="$prefix" --disable-static
}

# Debian takes wintab.h out of Qt, so tablets cannot be built.
recipe_qt6-base() {
    with_cmake -DQT_BUILD_EXAMPLES=OFF -DQT_BUILD_TESTS=OFF -DINPUT_opengl=no -DBUILD_WITH_PCH=ON \
        -DFEATURE_{tabletevent,dbus,sql,xml,printsupport,concurrent,vulkan,pkg_config,pdf,androiddeployqt}=OFF \
        -DFEATURE_system_{freetype,png,jpeg,harfbuzz,pcre2,doubleconversion,textmarkdownreader,libb2}=OFF
}
recipe_fmtlib() { with_cmake -DBUILD_SHARED_LIBS=OFF -DFMT_DOC=OFF -DFMT_TEST=OFF; }
recipe_nlohmann-json3() { with_cmake -DJSON_BuildTests=OFF; }
recipe_cli11() { with_cmake -DCLI11_BUILD_{TESTS,EXAMPLES,DOCS}=OFF; }
recipe_libpng1.6() { with_cmake -DPNG_STATIC=OFF -DPNG_TESTS=OFF -DPNG_EXECUTABLES=OFF; }
recipe_freetype() { with_cmake -DFT_REQUIRE_ZLIB=ON -DFT_DISABLE_{BZIP2,PNG,HARFBUZZ,BROTLI}=ON; }
recipe_utf8proc() { with_cmake; }
recipe_cminpack() { with_cmake -DBUILD_EXAMPLES=OFF -DUSE_BLAS=OFF -DCMINPACK_PRECISION=d -DCMINPACK_LIB_INSTALL_DIR=lib; }
recipe_libzip() { with_cmake -DBUILD_{TOOLS,REGRESS,EXAMPLES,DOC}=OFF -DENABLE_{BZIP2,LZMA,WINDOWS_CRYPTO}=OFF; }
recipe_hidapi() { with_cmake; }
recipe_libstb() { install -D -t "$prefix/include/stb" stb_image.h; }
recipe_libusb-1.0() { with_autotools && make install; }
recipe_fribidi() { with_autotools && make -C gen.tab -j1 && make -C lib install && make install-pkgconfigDATA; }
recipe_giflib() {
    make CC="$CC" AR=$host-ar libgif.a
    install -D -t "$prefix/lib" libgif.a
    install -D -t "$prefix/include" gif_lib.h
}

# oledlab reads images itself, so the part that needs libelf is left out. Only its VCD reader needs strsep.
recipe_simavr() {
    cd simavr
    make CC=gcc sim_core_{config,decl}.h
    rm sim/{sim_elf,run_avr}.c
    $CC -O2 -w -std=gnu99 '-Dstrsep(text,marks)=NULL' -I. -Isim -Icores -idirafter /usr/lib/avr/include -c sim/*.c cores/*.c
    $host-ar rcs "$prefix/lib/libsimavr.a" ./*.o
    install -D -t "$prefix/include/simavr" sim/*.h sim_core_{config,decl}.h
    printf '%s\n' 'Name: simavr' 'Description: AVR simulator' 'Version: 1.6' "Cflags: -I$prefix/include/simavr" \
        "Libs: -L$prefix/lib -lsimavr -lws2_32" >"$prefix/lib/pkgconfig/simavr.pc"
}

# Ninja's count of steps is the progress. All else goes to the log.
show_progress() {
    tee "$1" | awk -F '[][/]' '/^\[[0-9]+\/[0-9]+\]/ && $3 > 200 && $2 % 100 == 0 { print "  " $2 " of " $3; fflush() }'
}

keep_licence() {
    {
        echo "Built from $(basename "$PWD"), as Debian publishes it in the source package $package."
        echo
        cat debian/copyright || cat Copyright* || cat LICENSE*
    } >"$prefix/share/licences/$package.txt"
}

build() {
    local recipe folder=$work/source/$package
    log=$work/$package.log
    recipe=$(declare -f "recipe_$package")
    [[ -f $work/$package.built && $(<"$work/$package.built") == "$recipe" ]] && return
    echo "windows: building $package"
    [[ -n ${listed:-} ]] || list_sources
    listed=yes
    rm -rf "$folder"
    mkdir -p "$folder"
    trap 'tail -n 30 "$log" >&2; echo "windows: $package failed to build; see $log" >&2' EXIT
    (
        cd "$folder"
        unpack "$package"
        cd -- */
        keep_licence
        "recipe_$package"
    ) 2>&1 | show_progress "$log"
    trap - EXIT
    echo "$recipe" >"$work/$package.built"
    rm -rf "$folder"
}

mkdir -p "$prefix"/{bin,include,lib/pkgconfig,share/licences}
# These are headers alone, and so the same on every system.
cp -a /usr/include/utf8cpp "$prefix/include"
cp /usr/share/doc/libutfcpp-dev/copyright "$prefix/share/licences/utfcpp.txt"
# The compiler's own libraries go beside the others, with their licences.
for library in libstdc++-6 libgcc_s_seh-1 libwinpthread-1 zlib1; do
    cp -p "$($CXX -print-file-name=$library.dll)" "$prefix/bin"
done
for package in gcc-mingw-w64-base mingw-w64-common libz-mingw-w64; do
    cp "/usr/share/doc/$package/copyright" "$prefix/share/licences/$package.txt"
done
for package in fmtlib nlohmann-json3 cli11 libpng1.6 freetype utf8proc fribidi giflib libstb cminpack libzip \
    libusb-1.0 hidapi qt6-base simavr; do
    build
done
