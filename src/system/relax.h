/* A start that owes nothing to where the user put the free nodes. */
#ifndef CATENARY_SYSTEM_RELAX_H
#define CATENARY_SYSTEM_RELAX_H

#include "system/rig.h"

/* A copy of the rig's model with no last solution, whose nodes start where they would rest if
 * every span were an unloaded spring of no length. The rig is spent. False if a part is loose. */
bool rig_relax(struct rig *rig, struct model *relaxed);

#endif
