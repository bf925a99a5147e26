"""Which question is most worth asking, and the game that is played with them."""
