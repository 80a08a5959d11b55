/* Looks up the names of the values that an option can take. */
#pragma once

#include <legible/legible.h>

/* The option must take a choice. The list ends with NULL. */
static inline const char *const *choices_of(legible_option option) {
  size_t index = 0;
  while (legible_about_option(index)->option != (int)option) index++;
  return legible_about_option(index)->choices;
}
