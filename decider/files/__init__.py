"""Read what people type and save, and write files safely. Nothing here knows about dams."""
