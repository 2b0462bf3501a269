"""The same invented accounts in each language."""
# ruff: noqa: E501

from pathlib import Path

import pytest
from documents.reading import layer_of, years
from inputs.layer import land

from redink.errors import RedinkError
from redink.landing.formats.languages import language, rows_of
from redink.landing.statements.labels import check_rows

# The title, the heading of the column, the unit, and the lines: assets, a total on the other side, equity, sales, loss.
SHEETS = {
    "Spanish": ("Cifras en millones de euros", "31 de marzo de 2023", 1e6, "TOTAL ACTIVO;900|Total patrimonio neto y pasivo;900|A) PATRIMONIO NETO;300|1. Importe neto de la cifra de negocios;800|A.5) RESULTADO DEL EJERCICIO (A.4 + 20);-40"),
    "Portuguese": ("Em milhares de reais", "31/03/2023", 1e3, "Total do ativo;900|Total do passivo;900|Patrimonio liquido;300|Receita operacional líquida;800|Prejuízo do exercício;40"),
    "French": ("En milliers d'euros", "31 mars 2023", 1e3, "Total de l'actif;900|Total du passif;900|Total des capitaux propres;300|Chiffre d\u2019affaires;800|Résultat net;(40)"),
    "German": ("Angaben in TEUR", "31. März 2023", 1e3, "Summe Aktiva;900|Summe Passiva;900|A. Eigenkapital;300|1. Umsatzerlöse;800|Jahresfehlbetrag;40"),
    "Italian": ("Valori in migliaia di euro", "31 marzo 2023", 1e3, "Totale attivo;900|Totale passivo;900|Totale patrimonio netto;300|Ricavi delle vendite e delle prestazioni;800|21) Utile (perdita) dell'esercizio;-40"),
    "Dutch": ("(x 1.000 euro)", "31 maart 2023", 1e3, "Totaal activa;900|Totaal passiva;900|Eigen vermogen;300|Netto-omzet;800|Resultaat na belastingen;-40"),
    "Chinese": ("单位\uff1a亿元", "2023年3月31日", 1e8, "资产总计;900|负债合计;600|股东权益合计;300|一、营业收入;800|五、净利润\uff08净亏损以“-”号填列\uff09;-40"),
    "Japanese": ("\uff08単位\uff1a百万円\uff09", "令和\uff15年\uff13月\uff13\uff11日", 1e6, "資 産 合 計;\uff19\uff10\uff10|負債純資産合計;900|純資産合計;300|売上高;800|当期純利益又は当期純損失\uff08△\uff09;△40"),
    "Korean": ("(단위 : 백만원)", "2023.03.31", 1e6, "자산총계;900|부채총계;600|자본총계;300|\u2160. 매출액;800|당기순이익(손실);(40)"),
    "Vietnamese": ("Đơn vị tính: triệu đồng", "Ngày 31 tháng 3 năm 2023", 1e6, "TỔNG CỘNG TÀI SẢN (270 = 100 + 200);900|C - NỢ PHẢI TRẢ;600|D - VỐN CHỦ SỞ HỮU;300|3. Doanh thu thuần về bán hàng và cung cấp dịch vụ;800|Lợi nhuận sau thuế thu nhập doanh nghiệp;-40"),
    "Indonesian": ("(Dalam jutaan Rupiah)", "31 Maret 2023", 1e6, "Jumlah Aset;900|Jumlah Liabilitas;600|Jumlah Ekuitas;300|Pendapatan usaha;800|Laba (rugi) tahun berjalan;(40)"),
}  # fmt: skip


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    files = {
        f"{name}.csv": f"{name} Ltd\n{title}\n;{heading}\n{lines.replace('|', chr(10))}\n"
        for name, (title, heading, _, lines) in SHEETS.items()
    }
    files["relative.csv"] = (
        "编制单位:东河有限公司\n资产负债表\n2023年12月31日\n项目,行次,期末数,年初数\n资产总计,30,900,800\n负债合计,45,600,550\n"
    )
    return years(layer_of(tmp_path_factory.mktemp("languages"), files))


@pytest.mark.parametrize("name", SHEETS)
def test_labels_dates_and_units(found, name):
    unit = SHEETS[name][2]
    assert found.get((f"{name} Ltd", "2023-03-31")) == (900 * unit, 600 * unit, 800 * unit, -40 * unit)


def test_columns_that_leave_their_dates_to_the_title(found):
    assets = {end: figures[0] for (firm, end), figures in found.items() if "东河" in firm}
    assert assets == {"2022-12-31": 800, "2023-12-31": 900}


@pytest.mark.parametrize(
    ("name", "text", "english"),
    [
        ("Chinese", "2023年1-6月", "6 months 2023-06"),
        ("Portuguese", "01/01/2023 a 30/09/2023", "9 months 2023-09-30"),
        ("Spanish", "31/12/2022 y 31/12/2023", "2022-12-31 y 2023-12-31"),
        ("Portuguese", "2T23", "Q2 23"),
        ("Portuguese", "Mil Flores", "Mil Flores"),
    ],
)
def test_a_heading(name, text, english):
    assert language(name).heading(text) == english


def test_the_labels_are_rows_that_a_user_could_write():
    check_rows(rows_of("labels.csv"))
    assert {row["source"] for row in rows_of("labels.csv")} >= set(SHEETS)


def test_thousands_marked_by_points_are_not_taken_for_decimals_between_commas(tmp_path):
    saved = (Path(__file__).parent / "cases" / "spanish" / "Envases Almadro.csv").read_bytes()
    files = {"Envases Almadro.csv": saved.replace(b";", b",")}
    with pytest.raises(RedinkError, match="decimal mark or a thousands separator"):
        land(tmp_path / "unsaid", files)
    told = years(layer_of(tmp_path, files | {"dataset.yml": 'decimal: ","'}), "total_assets, cash")
    assert told["Envases Almadro S.A.", "2023-12-31"] == (24_080_000, 560_000)


def test_nor_are_they_in_a_plain_table(tmp_path):
    table = (
        "firm_id,fiscal_year_end,total_assets,total_liabilities,sales,net_income\n"
        "A,2022-12-31,26.400,22.160,29.700,-440\nA,2023-12-31,24.080,22.620,25.920,-2.780\n"
    )
    with pytest.raises(RedinkError, match="decimal mark or a thousands separator"):
        land(tmp_path / "unsaid", {"fundamentals.csv": table})
    decided = years(layer_of(tmp_path, {"fundamentals.csv": table.replace("26.400", "26.4")}), "total_assets")
    assert decided["A", "2023-12-31"] == (24.08,)
