"""What a script should get, and which readings each reply rests on."""
