/* Solves a net from any start. */
#ifndef CATENARY_SYSTEM_SETTLE_H
#define CATENARY_SYSTEM_SETTLE_H

#include "system/net.h"

/* Sets the scales that depend on the chains alone. */
void net_measure(struct net *net);

/* Leaves the net evaluated and `warm`. The chains may be rebased. */
bool net_settle(struct net *net);

#endif
