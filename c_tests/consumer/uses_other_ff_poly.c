// The part of a program that calls the other library.
int ff_poly_from_roots(int count);

int use_other_library(void) { return ff_poly_from_roots(41); }
