"""The routes, a module for each group. `table` lists them in the order in which they are tried."""

from starlette.convertors import PathConvertor, register_url_convertor


class _AnyText(PathConvertor):
    # Starlette's own `path` stops at a line break, which a key may hold.
    regex = r"[\s\S]+"


register_url_convertor("text", _AnyText())
