<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.oledlab.oledlab</id>
  <name>oledlab</name>
  <summary>Simulator and design tool for small OLED panels</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <description>
    <p>
      oledlab takes the bytes that firmware sends to an SSD1306, SH1106, SSD1351 or related controller, and shows what the
      glass would show. It says why a picture is wrong, tunes a real panel through a USB bridge, and writes the
      result as firmware code.
    </p>
  </description>
  <launchable type="desktop-id">oledlab.desktop</launchable>
  <provides>
    <binary>oledlab</binary>
    <binary>oledlab-cli</binary>
    <mediatype>text/x-oled-script</mediatype>
    <modalias>usb:v0403p6014d*</modalias>
    <modalias>usb:v0403p6010d*</modalias>
    <modalias>usb:v04D8p00DDd*</modalias>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
