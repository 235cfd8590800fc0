"""`python -m surehull` is the command."""

from _surehull_command import main

main()
