cmake_minimum_required(VERSION 3.13)
project(host C)

find_package(netrel 1.0 REQUIRED)

add_executable(shared bridge.c)
target_link_libraries(shared netrel::netrel)

add_executable(static bridge.c)
target_link_libraries(static netrel::static)
