"""A clean text file, as other programs would have saved it."""

import re

NUMBER = re.compile(r"(?<![\w.])-?\d+\.\d+(?:e[-+]?\d+)?")


def rows(*blocks):
    lines = zip(*(block.reshape(len(block), -1).tolist() for block in blocks), strict=True)
    return "".join(" ".join(str(value) for part in line for value in part) + "\n" for line in lines)


def on_rows(change):
    return lambda text: re.sub(r"(?m)^[-\d][-+\d.e ]*$", lambda row: change(row[0]), text)


SAVED_AS = {
    "clean": str,
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "latin-1": lambda text: ("# Jäger, 20 °C\n" + text).encode("latin-1", "replace"),
    "old mac": lambda text: text.replace("\n", "\r"),
    "upper": str.upper,
    "title": lambda text: "Exported data\n\n" + text,
    "blank rows": lambda text: text.replace("\n", "\n\n"),
    "tabs": on_rows(lambda row: row.replace(" ", "\t")),
    "commas": on_rows(lambda row: row.replace(" ", ",") + ",,"),
    "quoted": on_rows(lambda row: '"' + row.replace(" ", '","') + '"'),
    "decimal commas": on_rows(lambda row: row.replace(" ", ";").replace(".", ",")),
    "fortran": lambda text: NUMBER.sub(lambda x: f"{float(x[0]):.14E}".replace("E", "D"), text),
}
