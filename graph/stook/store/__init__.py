"""The graph as Oxigraph holds it: immutable generations, and queries over them in killable workers."""
