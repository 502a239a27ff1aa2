"""What a picture shows, as arrays and text. Nothing here paints."""
