<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-oled-script">
    <comment>oledlab script</comment>
    <sub-class-of type="text/plain"/>
    <icon name="oledlab"/>
    <glob pattern="*.oled"/>
  </mime-type>
</mime-info>
