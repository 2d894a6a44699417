# What the programs need at run time, from libraries.sh and from Debian's MinGW, with the licences.
list(GET CMAKE_FIND_ROOT_PATH 0 libraries)
set(licences "${CMAKE_INSTALL_DOCDIR}/licences")

install(DIRECTORY "${libraries}/bin/" TYPE BIN FILES_MATCHING PATTERN *.dll PATTERN Qt6Test.dll EXCLUDE)
foreach(plugin platforms/qwindows styles/qwindowsvistastyle imageformats/qjpeg imageformats/qgif)
  cmake_path(GET plugin PARENT_PATH kind)
  install(FILES "${libraries}/plugins/${plugin}.dll" DESTINATION "${CMAKE_INSTALL_BINDIR}/${kind}")
endforeach()
install(DIRECTORY "${libraries}/share/licences/" DESTINATION "${licences}")
install(FILES /usr/share/common-licenses/GPL-2 /usr/share/common-licenses/GPL-3 /usr/share/common-licenses/LGPL-2.1
              /usr/share/common-licenses/LGPL-3 /usr/share/common-licenses/Apache-2.0 DESTINATION "${licences}")
