"""Writes small workbooks from rows of Python values, laid out as spreadsheets lay them out."""
import io
import zipfile
from datetime import datetime
from xml.sax.saxutils import escape, quoteattr

RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
FORMATS = ["General", 14, "dd/mm/yyyy\\ hh:mm", '0.0\\ "days"', "[Red]0.00%", "[h]:mm", 20]


class Xml(str):
    """A cell as it stands in the file."""


def archive(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, text in parts.items():
            packed.writestr(name, text)
    return file.getvalue()


def relations(*targets):
    return "<Relationships>" + "".join(
        f'<Relationship Id="r{i}" Type="{RELATION}/{kind}" Target="{target}"/>'
        for i, (kind, target) in enumerate(targets)) + "</Relationships>"


def xlsx_cell(value, address, strings, epoch):
    if value is None or isinstance(value, Xml):
        return (value or "").replace("<c", f'<c r="{address}"', 1)
    if isinstance(value, str):
        strings.append(value)
        return f'<c r="{address}" t="s"><v>{len(strings) - 1}</v></c>'
    if isinstance(value, datetime):
        days = (value - epoch).total_seconds() / 86400
        return f'<c r="{address}" s="{2 if days % 1 else 1}"><v>{days:.17g}</v></c>'
    return f'<c r="{address}" t="{"b" if isinstance(value, bool) else "n"}"><v>{value:.17g}</v></c>'


def xlsx_parts(sheets, from_1904=False, hidden=(), after="", book=""):
    epoch, strings = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30), []
    parts = {f"xl/worksheets/{k}.xml": "<worksheet><sheetData>" + "".join(
        f'<row r="{i}">' + "".join(xlsx_cell(value, f"{chr(65 + j)}{i}", strings, epoch)
                                   for j, value in enumerate(row)) + "</row>"
        for i, row in enumerate(rows, 1)) + f"</sheetData>{after}</worksheet>"
        for k, rows in enumerate(sheets.values())}
    listed = "".join(f'<sheet name={quoteattr(name)} r:id="r{k}" '
                     f'state="{"hidden" if name in hidden else "visible"}"/>'
                     for k, name in enumerate(sheets))
    ids = [code if isinstance(code, int) else 164 + i for i, code in enumerate(FORMATS)]
    return {
        "_rels/.rels": relations(("officeDocument", "xl/workbook.xml")),
        "xl/_rels/workbook.xml.rels": relations(
            *(("worksheet", "/" + name) for name in parts), ("styles", "styles.xml"),
            ("sharedStrings", "strings.xml")),
        "xl/workbook.xml": f'<workbook><workbookPr date1904="{from_1904:d}"/>'
                           f"<sheets>{listed}</sheets>{book}</workbook>",
        "xl/styles.xml": "<styleSheet><numFmts>" + "".join(
            f'<numFmt numFmtId="{i}" formatCode={quoteattr(code)}/>'
            for i, code in zip(ids, FORMATS) if i >= 164) + "</numFmts><cellXfs>" + "".join(
            f'<xf numFmtId="{i}"/>' for i in ids) + "</cellXfs></styleSheet>",
        "xl/strings.xml": "<sst>" + "".join(
            f"<si><r><t>{escape(text[:1])}</t></r><r><t>{escape(text[1:])}</t></r>"
            "<rPh><t>sound</t></rPh></si>" for text in strings) + "</sst>",
        **parts}


def ods_cell(value):
    if isinstance(value, Xml):
        return value
    kind, text = "string", "shown"
    if value is None:
        return "<table:table-cell/>"
    if isinstance(value, bool):
        kind = f'boolean" office:boolean-value="{str(value).lower()}'
    elif isinstance(value, datetime):
        kind = f'date" office:date-value="{value.isoformat()}'
    elif isinstance(value, str):
        text = escape(value).replace(" ", "<text:s/>")
    else:
        kind = f'float" office:value="{value!r}'
    return (f'<table:table-cell office:value-type="{kind}"><office:annotation><text:p>remark'
            f"</text:p></office:annotation><text:p>{text}</text:p></table:table-cell>")


def ods_parts(sheets, hidden=()):
    rest = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    tables = "".join(
        f'<table:table table:name={quoteattr(name)} table:style-name="t{name in hidden:d}">'
        + "".join("<table:table-row>" + "".join(map(ods_cell, row)) + rest for row in rows)
        + f'<table:table-row table:number-rows-repeated="1048000">{rest}</table:table>'
        for name, rows in sheets.items())
    return {"content.xml": '<office:document-content><office:automatic-styles>'
            '<style:style style:name="t1"><style:table-properties table:display="false"/>'
            "</style:style></office:automatic-styles><office:body><office:spreadsheet>"
            f"{tables}</office:spreadsheet></office:body></office:document-content>"}


def xlsx(sheets, **options):
    return archive(xlsx_parts(sheets, **options))


def ods(sheets, **options):
    return archive(ods_parts(sheets, **options))
