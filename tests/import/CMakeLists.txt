oledlab_tests()
