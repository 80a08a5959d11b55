# A project of its own, which uses an installed legible.
cmake_minimum_required(VERSION 3.22)
project(square C)

find_package(legible 0.1 REQUIRED)
add_executable(square square.c)
target_link_libraries(square PRIVATE legible::legible)
