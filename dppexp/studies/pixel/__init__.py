"""Studies of determinantal pixel processes (Launay 2020, chapter 3)."""
