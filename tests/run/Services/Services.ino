// The boards' own services, tried once Network has finished, so that one build serves both. The ESP8266's timers and
// the Pico's FIFO build for any board. What is expected is from each vendor's or FreeRTOS's reference.
#include "../../data/sketches/Network/Network.ino"

#include <Adafruit_NeoPixel.h>
#include <BluetoothSerial.h>
#include <ESPAsyncWebServer.h>
#include <SD.h>
#include <TZ.h>
#include <Update.h>
#include <base64.h>
#include <driver/adc.h>
#include <esp8266_hal.h>
#include <esp_sntp.h>
#include <pico_hal.h>
#include <soc/rtc_cntl_reg.h>

// Sketches for the older cores define these themselves.
HardwareSerial Serial1(1);
SPIClass SPI1(HSPI);

/// In braces, the values are worked out from left to right.
void say(const char* name, std::initializer_list<long> values) {
    Serial.print(name);
    for (const long value : values)
        Serial.printf(" %ld", value);
    Serial.print('\n');
}

void tryPins() {
    say("pins", {SDA_OLED, SCL_OLED, RST_OLED, Vext});
    WRITE_PERI_REG(RTC_CNTL_BROWN_OUT_REG, 0);
    GPIO.enable_w1ts = 3 << 12;
    GPIO.out_w1ts = 3 << 12;
    GPIO.out_w1tc = 1 << 13;
    pinMode(33, INPUT_PULLDOWN);
    say("registers", {digitalRead(12), digitalRead(13), GPIO.in >> 12 & 1, GPIO.in1.val >> 1 & 1, GPIO.out >> 12 & 1});

    gpio_set_direction(GPIO_NUM_14, GPIO_MODE_INPUT_OUTPUT);
    gpio_set_level(GPIO_NUM_14, 256);
    const gpio_config_t pulledDown{1ULL << 32, GPIO_MODE_INPUT, GPIO_PULLUP_DISABLE, GPIO_PULLDOWN_ENABLE};
    gpio_config(&pulledDown);
    say("gpio", {gpio_get_level(GPIO_NUM_14), gpio_get_level(GPIO_NUM_32), adc1_get_raw(ADC1_CHANNEL_6)}); // Pin 34.
}

void tryTasks() {
    const TaskHandle_t self = xTaskGetCurrentTaskHandle();
    xTaskNotifyGive(self);
    xTaskNotifyGive(self);
    uint32_t value = 0;
    // A take gives the count before it is lowered. A pending value is not overwritten unless that is asked for.
    say("notices", {ulTaskNotifyTake(pdFALSE, 0), ulTaskNotifyTake(pdTRUE, 0), ulTaskNotifyTake(pdTRUE, 2),
                    xTaskNotify(self, 5, eSetBits), xTaskNotify(self, 9, eSetValueWithoutOverwrite),
                    xTaskNotifyWait(~0U, ~0U, &value, 0), value, xTaskNotifyWait(0, 0, nullptr, 2)});

    // A wait gives the bits as they were before it cleared any, and clears none if it times out.
    static const EventGroupHandle_t group = xEventGroupCreate();
    xEventGroupSetBits(group, BIT0);
    const auto setLater = [](void*) {
        delay(10);
        xEventGroupSetBits(group, BIT1);
    };
    xTaskCreate(setLater, "", 2048, nullptr, 1, nullptr);
    say("groups",
        {xEventGroupWaitBits(group, BIT0 | BIT1, pdTRUE, pdTRUE, 2), xEventGroupGetBits(group) & BIT1,
         xEventGroupWaitBits(group, BIT0 | BIT1, pdTRUE, pdTRUE, portMAX_DELAY), xEventGroupSetBits(group, BIT1)});

    // Another task gets it only after as many gives as takes.
    static const SemaphoreHandle_t mutex = xSemaphoreCreateRecursiveMutex();
    static bool isTaken = false;
    const auto take = [](void*) { isTaken = xSemaphoreTakeRecursive(mutex, portMAX_DELAY); };
    const auto after = [](BaseType_t) { return delay(5), isTaken; };
    const long first = xSemaphoreTakeRecursive(mutex, 0), second = xSemaphoreTakeRecursive(mutex, 0);
    say("mutex",
        {first, second, after(xTaskCreate(take, "", 2048, nullptr, 1, nullptr)), after(xSemaphoreGiveRecursive(mutex)),
         after(xSemaphoreGiveRecursive(mutex)) && xSemaphoreGiveRecursive(mutex), isTaken});
}

void tryTimers() {
    static long counts[5];
    const auto countIdentity = [](TimerHandle_t timer) { ++*static_cast<long*>(pvTimerGetTimerID(timer)); };
    const auto count = [](void* counter) { ++*static_cast<long*>(counter); };
    const TimerHandle_t repeating = xTimerCreate("", 30, pdTRUE, counts, countIdentity),
                        single = xTimerCreate("", 30, pdFALSE, counts + 1, countIdentity);
    xTimerStart(repeating, 0);
    xTimerStart(single, 0);
    const esp_timer_create_args_t settings{count, counts + 2};
    esp_timer_handle_t fine = nullptr;
    esp_timer_create(&settings, &fine);
    esp_timer_start_periodic(fine, 25000);
    timer1_attachInterrupt([] { ++counts[3]; });
    timer1_enable(TIM_DIV16, TIM_EDGE, TIM_LOOP);
    timer1_write(200000); // 40 ms at 5 MHz.
    static os_timer_t coarse;
    os_timer_setfn(&coarse, count, counts + 4);
    os_timer_arm(&coarse, 20, true);
    delay(110);
    // To start one that is running is ESP_ERR_INVALID_STATE, which is 0x103.
    say("timers", {counts[0], counts[1], xTimerIsTimerActive(single), counts[2], esp_timer_start_once(fine, 1),
                   counts[3], counts[4]});
}

void tryEvents() {
    // In version 2 of the core, 5 is DISCONNECTED, 4 is CONNECTED and 7 is GOT_IP. Reason 8 is ASSOC_LEAVE.
    static int addresses = 0;
    Serial.print("events");
    WiFi.onEvent([](WiFiEvent_t event, WiFiEventInfo_t info) {
        Serial.printf(" %d", event);
        if (event == ARDUINO_EVENT_WIFI_STA_DISCONNECTED) {
            Serial.printf(":%d", info.wifi_sta_disconnected.reason);
            WiFi.reconnect();
        } else if (event == ARDUINO_EVENT_WIFI_STA_GOT_IP) {
            Serial.print(" " + IPAddress(info.got_ip.ip_info.ip.addr).toString());
        }
    });
    WiFi.onEvent([](WiFiEvent_t) { ++addresses; }, ARDUINO_EVENT_WIFI_STA_GOT_IP);
    WiFi.removeEvent(WiFi.onEvent([](arduino_event_t*) { addresses += 100; }));
    WiFi.disconnect();
    delay(300);
    say("", {addresses});

    // Berlin is two hours ahead in June.
    static int syncs = 0;
    sntp_set_time_sync_notification_cb([](timeval*) { ++syncs; });
    configTime(TZ_Europe_Berlin, "example.invalid");
    delay(200);
    tm local{};
    getLocalTime(&local);
    Serial.printf("calendar %d ", syncs);
    Serial.print(&local, "%Y %H:%M ");
    configTime(0, 0, "example.invalid", "example.invalid");
    getLocalTime(&local);
    Serial.print(&local, "%H:%M\n");
}

void tryLibraries() {
    // It is eight words deep, and a core does not read its own.
    long pushed = 0;
    while (rp2040.fifo.push_nb(1))
        ++pushed;
    say("fifo", {pushed, rp2040.fifo.available()});

    Serial.print("base64");
    for (const char* text : {"f", "fo", "foo", "foobar"}) // RFC 4648, section 10.
        Serial.print(" " + base64::encode(text));
    Serial.print('\n');

    BluetoothSerial().begin("test");
    AsyncWebServer(80).on("/", HTTP_GET, [](AsyncWebServerRequest*) { Serial.print("called"); });
    say("files", {SD.begin(5), SD.open("/log", FILE_WRITE), Update.begin(1), SPIFFS.rename("/absent", "/new"),
                  SPIFFS.rename("/note", "/new"), static_cast<long>(SPIFFS.open("/new").size())});

    // Hues go from red through yellow at a sixth, and blue at two thirds.
    Adafruit_NeoPixel strip(3, 16, NEO_GRB + NEO_KHZ800);
    strip.fill(strip.Color(1, 2, 3), 1, 1);
    Serial.printf("pixels %x %x %x %x %x %x\n", strip.ColorHSV(0), strip.ColorHSV(65536 / 6),
                  strip.ColorHSV(65536 * 2 / 3), strip.getPixelColor(0), strip.getPixelColor(1),
                  strip.getPixelColor(2));
}

void trySleep() {
    // Cause 4 is the timer, and 2 is ext0.
    const unsigned long start = millis();
    esp_sleep_enable_timer_wakeup(50000);
    esp_light_sleep_start();
    const long cause = esp_sleep_get_wakeup_cause(), slept = (millis() - start) / 10 * 10;
    esp_sleep_disable_wakeup_source(ESP_SLEEP_WAKEUP_TIMER);
    esp_sleep_enable_ext0_wakeup(GPIO_NUM_27, LOW);
    esp_light_sleep_start();
    say("sleep", {cause, slept, esp_sleep_get_wakeup_cause(), static_cast<long>(millis() / 100)});
}

void tryAll(void*) {
    delay(1000);
    for (void (*each)() : {tryPins, tryTasks, tryTimers, tryEvents, tryLibraries, trySleep})
        each();
    vTaskDelete(nullptr);
}

const BaseType_t isStarted = xTaskCreate(tryAll, "services", 8192, nullptr, 1, nullptr);
