import pytest

from support.reading import failure, rows

FOREIGN = {
    "cp932": [
        "大豆",
        "日本",
        "東京",
        "山田",
        "稲",
        "イネ",
        "こめ",
        "農林10号",
        "倉敷",
        "田中",
        "北海道",
        "在来種",
        "ｺﾑｷﾞ",
    ],
    "euc_jp": ["大豆", "イネ"],
    "gbk": ["玉米", "水稻", "北京"],
    "big5": ["小麥", "台灣"],
    "euc_kr": ["보리", "콩"],
    "cp1251": ["Рис", "Рожь"],
    "koi8_r": ["Овес"],
    "cp1253": ["Ρύζι"],
    "cp1255": ["חיטה"],
    "cp1256": ["قمح"],
    "cp874": ["ข้าว"],
    "cp1250": ["Łódź", "Małgorzata"],
    "mac_roman": ["Blé"],
    "cp850": ["Blé"],
}
WESTERN = [
    "Blé", "Été", "à", "É", "Müller", "MÜLLER", "MüLLER", "São João", "coleções", "pääsiäinen", "Þórður", "Å i Ål",
    "Straße", "cœur", "Šiška", "L’Haÿ-les-Roses", "“Élite”", "«\xa0Été\xa0»", "„Groß“", "¿Qué?", "¡Olé!", "1990–1995",
    "a—b", "45°30’15”N", "20 °C", "5 µm", "m²", "Nº 5", "1ª", "× Triticosecale", "Triticum ×rimpaui", "±½", "5 €", "£5",
    "© 2020", "Pink Lady®", "etc…", "d´Água", "col·lecció", "öö", "• item", "5‰", "‘Ö’", "Œuvre", "créée",
]  # fmt: skip


@pytest.mark.parametrize(("encoding", "text"), [(name, text) for name, texts in FOREIGN.items() for text in texts])
def test_another_legacy_encoding_is_not_taken_for_windows_1252(encoding, text, tmp_path):
    finding = failure(tmp_path, f"a\tb\n1\t{text}\n".encode(encoding))
    assert (finding.code, finding.line, "Save it as UTF-8" in finding.message) == ("bad-encoding", 2, True)


def test_a_japanese_file_is_told_its_encoding(tmp_path):
    content = "a\tb\n大豆\t東京\n".encode("cp932")
    assert "cp932" in failure(tmp_path, content).message
    assert rows(tmp_path, content, encoding="cp932") == [(2, {"a": "大豆", "b": "東京"})]


@pytest.mark.parametrize("text", WESTERN)
def test_a_short_western_file_is_read(text, tmp_path):
    assert rows(tmp_path, f"a\tb\n1\t{text}\n".encode("cp1252")) == [(2, {"a": "1", "b": text})]
