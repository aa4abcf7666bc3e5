cmake_minimum_required(VERSION 3.16)
project(thermostat LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
find_package(QT NAMES Qt6 Qt5 REQUIRED COMPONENTS Network)
find_package(Qt${QT_VERSION_MAJOR} REQUIRED COMPONENTS Network)

add_executable(thermostat main.cpp)
target_link_libraries(thermostat PRIVATE Qt${QT_VERSION_MAJOR}::Network)
