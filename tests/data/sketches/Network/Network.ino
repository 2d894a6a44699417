// Every stand-in for an ESP32, and what each reports.
#include <ArduinoOTA.h>
#include <ESPmDNS.h>
#include <HTTPClient.h>
#include <Preferences.h>
#include <SPIFFS.h>
#include <Servo.h>
#include <SoftwareSerial.h>
#include <TestPanel.h>
#include <Ticker.h>
#include <WebServer.h>
#include <WiFi.h>
#include <WiFiManager.h>
#include <esp_now.h>
#include <lwip/def.h>

static_assert(htons(0x0102) == 0x0201 && ntohl(0x01020304) == 0x04030201);

TestPanel panel;
Ticker ticker;
QueueHandle_t seeds;
int ticks = 0;

void produce(void*) {
    for (int seed = 1; seed <= 3; ++seed) {
        vTaskDelay(pdMS_TO_TICKS(200));
        xQueueSend(seeds, &seed, portMAX_DELAY);
    }
    vTaskDelete(nullptr);
}

void setup() {
    Serial.begin(115200);
    WiFi.begin("home", "secret");
    while (WiFi.status() != WL_CONNECTED)
        delay(500);
    Serial.println(WiFi.SSID() + " " + WiFi.localIP().toString());
    HTTPClient http;
    http.begin("http://example.invalid/");
    Serial.println(http.GET());
    const uint32_t own = IPADDR4_INIT_BYTES(192, 0, 2, 10);
    assert(own == WiFi.localIP());
    WebServer().requestAuthentication(BASIC_AUTH);
    WiFiClient client;
    static_cast<Client&>(client).write(0);

    tm now{};
    configTime(-5 * 3600, 3600, "example.invalid");
    getLocalTime(&now);
    Serial.println(&now, "%F %T");
    WiFiUDP udp;
    uint8_t packet[48] = {0xE3};
    udp.beginPacket("example.invalid", 123);
    udp.write(packet, sizeof packet);
    udp.endPacket();
    udp.read(packet, udp.parsePacket());
    Serial.println(static_cast<unsigned long>(word(packet[40], packet[41])) << 16 | word(packet[42], packet[43]));

    Preferences preferences;
    preferences.begin("test");
    preferences.putInt("kept", -7);
    SPIFFS.open("/note", FILE_WRITE).print("stored\n");
    Serial.printf("%d %d %s\n", preferences.getInt("kept"), preferences.getInt("absent", 9),
                  SPIFFS.open("/note").readStringUntil('\n').c_str());

    panel.begin(HardwareSpi);
    seeds = xQueueCreate(2, sizeof(int));
    xTaskCreate(produce, "produce", 2048, nullptr, 1, nullptr);
    ticker.attach_ms(30, [] { ++ticks; });
}

void loop() {
    int seed = 0;
    xQueueReceive(seeds, &seed, portMAX_DELAY);
    Serial.printf("%d:%d\n", seed, ticks);
    panel.draw(seed);
}
