oledlab_library()
