"""The scenario editor: an outline, a map with tools, and forms made from each kind's file schema."""
