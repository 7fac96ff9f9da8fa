/** @file
 * All of netrel. Start with base.h for the conventions.
 */
#ifndef NETREL_NETREL_H
#define NETREL_NETREL_H

#include <netrel/context.h>
#include <netrel/criterion.h>
#include <netrel/estimate.h>
#include <netrel/gradient.h>
#include <netrel/graph.h>
#include <netrel/reliability.h>
#if __has_include(<netrel/availability.h>)
#include <netrel/availability.h>
#endif
#if __has_include(<netrel/design.h>)
#include <netrel/design.h>
#endif
#if __has_include(<netrel/diagram.h>)
#include <netrel/diagram.h>
#endif
#if __has_include(<netrel/generate.h>)
#include <netrel/generate.h>
#endif
#if __has_include(<netrel/importance_spectrum.h>)
#include <netrel/importance_spectrum.h>
#endif
#if __has_include(<netrel/io.h>)
#include <netrel/io.h>
#endif
#if __has_include(<netrel/lifetime.h>)
#include <netrel/lifetime.h>
#endif
#if __has_include(<netrel/multistate.h>)
#include <netrel/multistate.h>
#endif
#if __has_include(<netrel/sets.h>)
#include <netrel/sets.h>
#endif
#if __has_include(<netrel/spectrum.h>)
#include <netrel/spectrum.h>
#endif
#if __has_include(<netrel/ternary.h>)
#include <netrel/ternary.h>
#endif

#endif
