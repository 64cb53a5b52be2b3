/* Whether a net has one answer at all. */
#ifndef CATENARY_SYSTEM_SUPPORT_H
#define CATENARY_SYSTEM_SUPPORT_H

#include "system/net.h"

/* Fails unless each connected part is held in each axis. */
bool net_is_supported(const struct net *net);

/* Fails if rigid members can share a load in many ways. The net is solved. */
bool net_is_determinate(struct net *net);

#endif
