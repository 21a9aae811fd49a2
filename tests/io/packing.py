"""The bytes of Parquet files, workbooks and zip archives."""

import io
import zipfile

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq


def saved(write):
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


def parquet(columns, **options):
    return saved(lambda stream: pq.write_table(pa.table(columns), stream, **options))


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def archive(members, method=zipfile.ZIP_DEFLATED):
    def write(stream):
        with zipfile.ZipFile(stream, "w", method) as packed:
            for name, text in members.items():
                packed.writestr(name, text.replace(" / ", "\n") if isinstance(text, str) else text)

    return saved(write)
