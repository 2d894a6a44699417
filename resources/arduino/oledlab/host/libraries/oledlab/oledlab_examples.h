// The Arduino IDE lists examples only for a library, and a library needs a header.
