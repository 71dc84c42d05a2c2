#include "program.hpp"

int main(int argc, char** argv) { return seedwise::cli::run_program(argc, argv); }
