"""The model is one typed picture of the prototypes, whichever game version they were written for."""
