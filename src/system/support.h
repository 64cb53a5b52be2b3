/* Whether anything holds a net. */
#ifndef CATENARY_SYSTEM_SUPPORT_H
#define CATENARY_SYSTEM_SUPPORT_H

#include "system/net.h"

/* Fails unless each connected part is held in each axis. */
bool net_is_supported(const struct net *net);

#endif
