// Thrust includes this header if it can find one, so this stands in front of the real one. It expects the
// vector types from it, though nothing here uses them.
#pragma once

#include <cuda_runtime.h>

template <class T, class Name>
struct emulated_vector {
  T x, y, z, w;
};

#define VECTOR_TYPE(name, type) using name = emulated_vector<type, struct name##_tag>;
#define VECTOR_TYPES(name, type) \
  VECTOR_TYPE(name##1, type) VECTOR_TYPE(name##2, type) VECTOR_TYPE(name##3, type) VECTOR_TYPE(name##4, type)

VECTOR_TYPES(char, signed char)
VECTOR_TYPES(uchar, unsigned char)
VECTOR_TYPES(short, short)
VECTOR_TYPES(ushort, unsigned short)
VECTOR_TYPES(int, int)
VECTOR_TYPES(uint, unsigned)
VECTOR_TYPES(long, long)
VECTOR_TYPES(ulong, unsigned long)
VECTOR_TYPES(longlong, long long)
VECTOR_TYPES(ulonglong, unsigned long long)
VECTOR_TYPES(float, float)
VECTOR_TYPES(double, double)
