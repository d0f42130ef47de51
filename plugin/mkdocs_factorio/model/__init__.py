"""One typed picture of the prototypes, whichever game version they were written for."""
