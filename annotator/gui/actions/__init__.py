"""Every action is declared once in `table`. Menus, keys and the command palette come from there."""
