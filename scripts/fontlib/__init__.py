"""What compile-fonts and font-specimen share. docs/fonts.md describes the art that it reads."""
