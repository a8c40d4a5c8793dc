"""The sheet that methods write on; the frozen Record; its JSON form and digest."""
