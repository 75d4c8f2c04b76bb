"""The columns that a file may have, each with the other headings that it goes by."""

from collections.abc import Mapping

from yobine_conformance.audit.report import Content
from yobine_spec.files.sheets import Columns

CODE = (
    *("code", "symbol", "ticker", "local code", "security"),
    *("コード", "銘柄コード", "証券コード", "銘柄"),
)
ISSUE = *CODE, "name", "銘柄名"
DATE = ("day", "trade date", "日付", "年月日", "日時", "取引日", "約定日", "営業日")
_TIME = ("timestamp", "datetime", "時刻", "時間", "約定時刻", "約定時間", "約定日時")
_PRICE = ("px", "値段", "価格", "約定値", "約定値段", "約定価格", "約定単価", "株価", "現在値")
_QTY = ("quantity", "shares", "size", "volume", "株数", "数量", "出来高", "約定数量", "約定株数")
BASE = ("base price", "基準値段", "基準値")

DAILY: Columns = {
    "issue": ISSUE,
    "date": DATE,
    "open": ("o", "始値"),
    "high": ("h", "高値"),
    "low": ("l", "安値"),
    "close": ("c", "終値"),
    "volume": ("vo", "vol", "出来高", "売買高"),
    "base": BASE,
    "upper_flag": ("UpLimit", "UpperLimit", "UL", "ストップ高"),
    "lower_flag": ("UnderLimit", "LowerLimit", "LL", "ストップ安"),
}
SALES: Columns = {"issue": ISSUE, "date": DATE, "time": _TIME, "price": _PRICE, "qty": _QTY}
LOG: Columns = {
    "event": ("op", "type", "action", "種別", "イベント"),
    "issue": CODE,
    "date": DATE,
    "time": _TIME,
    "id": ("order id", "注文番号", "注文ID"),
    "side": ("売買", "売買区分"),
    "price": _PRICE,
    "qty": _QTY,
    "participant": ("firm", "member", "取引参加者", "参加者"),
    "entry": ("注文属性",),
    "condition": ("執行条件",),
    "short": ("空売り",),
    "buy": ("buy id", "買注文番号"),
    "sell": ("sell id", "売注文番号"),
    "reason": ("理由",),
    "kind": (),
    "base": BASE,
    "lot": ("売買単位",),
    **dict.fromkeys(("venue", "last", "tick_table", "widen_upper", "widen_lower"), ()),
    **dict.fromkeys(("short_restricted", "primary", "disclosed", "primary_triggered"), ()),
    **dict.fromkeys(("lower", "upper", "format", "market_makers", "halt"), ()),
    **dict.fromkeys(("act", "measure", "unruly"), ()),
}

COLUMNS: Mapping[Content, Columns] = {
    Content.ORDER_LOG: LOG,
    Content.DAILY_PRICES: DAILY,
    Content.TIME_AND_SALES: SALES,
}
# A file is of the first content for which it has one of these sets of columns.
NEEDED: Mapping[Content, tuple[set[str], ...]] = {
    Content.ORDER_LOG: ({"event", "id", "side", "price"},),
    Content.DAILY_PRICES: ({"close"}, {"high", "low"}),
    Content.TIME_AND_SALES: ({"price", "time"}, {"price", "date"}),
}
WITHOUT_A_HEADER = "date", "open", "high", "low", "close", "volume"
"""An adjusted close may follow, and is not a price that traded."""
