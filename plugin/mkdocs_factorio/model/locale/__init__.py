"""Works out the names and descriptions that the game shows, from the mods' locale files."""
