/** @file
 * All of netrel. Start with base.h for the conventions.
 */
#ifndef NETREL_NETREL_H
#define NETREL_NETREL_H

#include <netrel/availability.h>
#include <netrel/base.h>
#include <netrel/context.h>
#include <netrel/criterion.h>
#include <netrel/design.h>
#include <netrel/devices.h>
#include <netrel/diagram.h>
#include <netrel/estimate.h>
#include <netrel/file.h>
#include <netrel/generate.h>
#include <netrel/gradient.h>
#include <netrel/graph.h>
#include <netrel/groups.h>
#include <netrel/importance_spectrum.h>
#include <netrel/io.h>
#include <netrel/lifetime.h>
#include <netrel/multistate.h>
#include <netrel/quantity.h>
#include <netrel/reliability.h>
#include <netrel/scenarios.h>
#include <netrel/service.h>
#include <netrel/sets.h>
#include <netrel/signature.h>
#include <netrel/spectrum.h>
#include <netrel/ternary.h>

#endif
