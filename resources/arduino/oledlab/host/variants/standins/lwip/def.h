// The network's byte order, which is the reverse of every board's.
#pragma once

#define lwip_htons __builtin_bswap16
#define lwip_htonl __builtin_bswap32
#define lwip_ntohs lwip_htons
#define lwip_ntohl lwip_htonl

#ifndef htons
#define htons lwip_htons
#define htonl lwip_htonl
#define ntohs lwip_ntohs
#define ntohl lwip_ntohl
#endif
