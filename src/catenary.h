/* All that a host application includes. */
#ifndef CATENARY_H
#define CATENARY_H

#define CATENARY_VERSION "0.1.0"

#endif
