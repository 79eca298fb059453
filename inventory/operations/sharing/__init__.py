"""How `serve` shares its threads, its interpreter and its memory among organisations."""
