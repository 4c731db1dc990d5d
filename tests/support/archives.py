"""Invented Darwin Core Archives."""

import zipfile

DWC = "http://rs.tdwg.org/dwc/terms/"
TABS = r'fieldsTerminatedBy="\t" fieldsEnclosedBy=""'


def table(kind, file, terms, *, core=False, attributes=TABS, more=""):
    """Its key is the first column, and the terms follow."""
    element, key = ("core", "id") if core else ("extension", "coreid")
    fields = "".join(f'<field index="{index}" term="{DWC}{term}"/>' for index, term in enumerate(terms.split(), 1))
    files = "".join(f"<location>{name}</location>" for name in file.split())
    start = f'<{element} rowType="{DWC}{kind}" {attributes}>'
    return f'{start}<files>{files}</files><{key} index="0"/>{fields}{more}</{element}>\n'


def meta(*tables):
    return f'<archive xmlns="http://rs.tdwg.org/dwc/text/">\n{"".join(tables)}</archive>'


def archive(folder, tables, files, name="a.zip"):
    with zipfile.ZipFile(folder / name, "w", zipfile.ZIP_DEFLATED) as zipped:
        for member, content in {"meta.xml": meta(*tables), **files}.items():
            zipped.writestr(member, content)
    return folder / name


def genesys(folder):
    """In the form of Genesys' downloads: meta.xml knows of no header, and of other columns."""
    terms = {"core": "UUID genus", "names": "instCode name aliasType", "geo": "latitude longitude", "coll": "collSite"}
    tables = [
        table("", f"{name}.csv", each, core=name == "core", attributes="").replace(f'rowType="{DWC}"', "")
        for name, each in terms.items()
    ]
    files = {
        "core.csv": '"genesysId","uuid","instCode","acceNumb","genus","species","origCty","acqSrc","mlsStat"\n'
        '"7","u7","NLD999","EX 1","Beta","vulgaris","ITA","","true"\n'
        '"8","u8","NLD999","EX 2","Beta","vulgaris","ITA","40","false"\n',
        "names.csv": '"genesysId","instCode","name","aliasType"\n'
        '"7",,"Rossa","ACCENAME"\n"8","DEU999","D 5","DONORNUMB"\n'
        '"7","DEU999","K 1","OTHERNUMB"\n"7",,"K;2","OTHERNUMB"\n',
        "geo.csv": '"genesysId","latitude","longitude","elevation"\n"8","95.0","9.2","3.0"\n"7","39.95","9.19",""\n',
        "coll.csv": '"genesysId","collDate","collSrc","collSite"\n"7","1995----","21","Hotel \\"Sole\\", garden"\n',
    }
    return archive(folder, tables, files, "genesys.zip")
