"""What ERPs and people call each column, in English and Russian. Letter case, spaces and punctuation do not count.

Headings are separated by commas. Those after a `|` are read only where none before it is there. A field that comes
first has the first pick, and a table takes only the fields that it has.
"""

from __future__ import annotations

_SITE = (
    "site, site id, site code, plant, plnt, werks, warehouse, warehouse id, warehouse code, whse, facility, branch,"
    "depot, store, enterprise id, склад, код склада, предприятие, код предприятия, завод, филиал, площадка, объект"
    "| location, location id, location code, inventory location, warehouse name, site name, место хранения,"
    "подразделение, цех | company, organization, organisation, организация, компания"
)
_RESOURCE = (
    "sku, sku code, item, item id, item code, item no, item number, product, product id, product code, product no,"
    "product number, material, material id, material code, material no, material number, matnr, part, part no,"
    "part number, article, article no, article number, stock code, internal reference, product internal reference,"
    "default code, goods, resource id, resource code, номенклатура, код номенклатуры, артикул, номенклатура артикул,"
    "номенклатура код, товар, код товара, материал, код материала, ресурс, тмц, продукция, номенклатурный номер"
    "| item name, product name, material name, resource name, наименование, наименование товара,"
    "наименование материала, наименование номенклатуры, номенклатура наименование"
)
_QUANTITY = "qty, quant, qnty, menge, количество, кол-во, кол, к-во"
_UNIT = (
    "units, uom, um, unit of measure, units of measure, unit of measurement, base unit, base unit of measure, base uom,"
    "product uom, bun, meins, un, oun, order unit, stock unit, primary stock unit, ед, ед. изм., еи, беи, единица,"
    "единица измерения, ед. измерения, базовая единица, базовая единица измерения"
)
_SUPPLIER = "supplier id, supplier code, source, ship from, from warehouse, source warehouse, source location,"
_SUPPLIER += "supplying plant, sender, shipper, поставщик, отправитель, грузоотправитель, склад-отправитель, откуда"
_CUSTOMER = "customer id, customer code, client, ship to, destination, to warehouse, destination warehouse,"
_CUSTOMER += "destination location, receiving plant, recipient, receiver, consignee, заказчик, клиент, покупатель,"
_CUSTOMER += "получатель, грузополучатель, потребитель, склад-получатель, куда"
_DURATION = "loading time, dock time, handling time, длительность, продолжительность, время погрузки"
_TRANSIT = (
    "transit time, travel time, time in transit, driving time, lead time, время в пути, в пути, срок доставки,"
    "время доставки"
)
_DOCK = "gate, door, dock door, bay, loading bay, loading dock, ramp, док, ворота, рампа"
_OPENS = "start time, time from, from time, begin, open, opens, opening, opening time, начало, время начала, с, время с"
_CLOSES = "end time, time to, to time, finish, until, close, closes, closing, closing time, конец, окончание,"
_CLOSES += "время окончания, по, до, время по, время до"
_WEEKLY = {
    "days": "day, weekday, weekdays, day of week, days of week, working days, дни, день, дни недели, день недели,"
    "рабочие дни",
    "from": f"start, {_OPENS}",
    "to": f"end, {_CLOSES}",
    "hours": "time, opening hours, working hours, часы, время, часы работы, время работы, режим работы, часы приемки",
    "first": "first day, valid from, effective from, start date, действует с, дата начала",
    "last": "last day, valid to, valid until, effective to, end date, действует по, действует до, дата окончания",
    "closed": "holidays, closed days, closed on, exceptions, праздники, исключения, нерабочие дни",
}

USUAL_HEADINGS: dict[str, dict[str, str]] = {
    "enterprises": {
        "id": f"code, enterprise, код, идентификатор, {_SITE}",
        "name": "title, enterprise name, site name, warehouse name, plant name, company name, location name, name 1,"
        "наименование, название, имя | full name, полное наименование",
        "lat": "latitude, geo latitude, широта",
        "lon": "longitude, long, lng, geo longitude, долгота",
        "timezone": "tz, часовой пояс, временная зона, таймзона",
        "address": "street address, full address, адрес, фактический адрес",
        "contact": "contacts, contact person, контакт, контакты, контактное лицо",
    },
    "resources": {
        "id": f"resource, code, код, {_RESOURCE}",
        "name": "item name, product name, material name, display name, material description, наименование, название"
        "| description, описание, полное наименование",
        "unit": _UNIT,
        "pack": "pack size, pack qty, package size, case pack, order multiple, multiple, rounding value, кратность,"
        "фасовка, количество в упаковке",
        "value": "unit value, unit price, price, unit cost, standard price, standard cost, цена, цена за единицу,"
        "себестоимость, учетная цена",
        "reserve.urgent": "urgent reserve, резерв срочный, срочный резерв",
        "reserve.normal": "normal reserve, резерв обычный, обычный резерв",
        "restock_at": "restock, restock date, next delivery, replenishment date, дата пополнения, дата поставки",
    },
    "stock": {
        "enterprise": _SITE,
        "resource": _RESOURCE,
        "quantity": f"{_QUANTITY}, on hand, quantity on hand, qty on hand, on hand quantity, on hand qty, qoh,"
        "stock on hand, location on hand, stock, in stock, stock qty, stock quantity, balance, closing balance,"
        "ending balance, unrestricted, unrestricted use, unrestricted stock, labst, inventoried quantity, available,"
        "available quantity, available qty, quantity available, qty available, location available, free to use,"
        "остаток, остатки, конечный остаток, остаток на конец, количество остаток, в наличии, наличие, доступно,"
        "свободный остаток, свободно используемый | counted quantity, counted",
        "keep": "safety stock, safety stock level, min stock, minimum stock, min qty, min quantity, minimum quantity,"
        "страховой запас, минимальный остаток, минимальный запас, неснижаемый остаток, неснижаемый запас",
        "unit": _UNIT,
    },
    "lanes": {
        "supplier": f"from, origin, from location, from site, пункт отправления, {_SUPPLIER}",
        "customer": f"to, dest, to location, to site, пункт назначения, {_CUSTOMER}",
        "cost": "freight, freight cost, freight charge, price, fixed cost, shipping cost, transport cost,"
        "delivery cost, trip cost, cost per trip, cost per shipment, flat rate, стоимость, цена, фрахт,"
        "стоимость доставки, стоимость перевозки, стоимость рейса, цена доставки, цена рейса, цена за рейс",
        "unit_cost": "cost per unit, price per unit, rate per unit, unit price, unit rate, variable cost,"
        "цена за единицу, цена за ед., стоимость за единицу, стоимость за ед., тариф за единицу",
        "duration": _DURATION,
        "transit": _TRANSIT,
        "closed": "blocked, inactive, disabled, is closed, закрыт, закрыто, закрыта",
    },
    "windows": {
        "id": "window, window id, slot id, код окна, номер окна",
        "supplier": f"enterprise, {_SUPPLIER} | {_SITE}",
        "start": f"from, starts, start at, window start, {_OPENS} | start date, дата начала",
        "end": f"to, ends, end at, window end, {_CLOSES} | end date, дата окончания",
        "date": "day, start date, дата, день, дата начала",
        "end_date": "дата окончания",
        "dock": _DOCK,
    },
    "schedules": {
        "id": "schedule, schedule id, график, расписание",
        "supplier": f"enterprise, {_SUPPLIER} | {_SITE}",
        "dock": _DOCK,
        **_WEEKLY,
    },
    "receiving": {"enterprise": f"customer, {_CUSTOMER} | {_SITE}", **_WEEKLY},
    "requests": {
        "id": "order, order no, order number, order id, order ref, order reference, request, request id, request no,"
        "request number, requisition, requisition no, purchase requisition, purch. req., po, po no, po number,"
        "purchase order, purchasing document, sales order, transfer order, document, document no, document number,"
        "doc no, заказ, номер заказа, № заказа, заказ №, заявка, номер заявки, № заявки, заявка №, документ,"
        "номер документа, № документа",
        "customer": f"enterprise, to location, {_CUSTOMER} | {_SITE}",
        "resource": _RESOURCE,
        "quantity": f"{_QUANTITY}, order quantity, order qty, ordered, ordered quantity, quantity ordered, qty ordered,"
        "requested quantity, quantity requested, qty requested, required quantity, required qty, product qty,"
        "product uom qty, demand, потребность, заказано, требуется",
        "unit": _UNIT,
        "priority": "urgency, urgent, prio, importance, приоритет, срочность, срочно, важность",
        "deadline": "due, due date, due by, need by, need by date, needed by, need date, required by, required date,"
        "date required, requirement date, delivery date, deliv. date, requested delivery date, deliver by, receive by,"
        "expected arrival, expected receipt date, commitment date, срок, крайний срок, срок поставки, дата поставки,"
        "дата доставки, дата потребности, желаемая дата, желаемая дата поступления, срок исполнения, дедлайн",
        "not_before": "earliest ship date, ship after, не ранее, не раньше",
        "supplier": f"from location, {_SUPPLIER}",
        "duration": _DURATION,
        "transit": "transit time, travel time, время в пути",
        "divide": "allow partial, partial delivery, partial allowed, частичная поставка, частями",
        "note": "notes, comment, comments, remark, remarks, memo, примечание, примечания, комментарий",
    },
}

# Words for which an unknown heading may mean a field that the table otherwise lacks. Each is the start of a word.
_TIME = "time hours days minutes eta врем срок час дни дней сут"
_WHEN = "valid effective since действ"
_PLACE = "supplier vendor warehouse plant site location постав склад"
TELLING_WORDS: dict[str, dict[str, str]] = {
    "enterprises": {"lat": "coord gps geo коорд широт", "lon": "долгот", "timezone": "utc gmt offset пояс"},
    "resources": {"pack": "упаков кратн", "value": "price cost цен стоим", "reserve.urgent": "reserve резерв"},
    "stock": {"keep": "safety minimum страхов неснижаем минимальн", "unit": "uom измер"},
    "lanes": {
        "cost": "price rate tariff freight charge fee fare amount цен стоим тариф ставк сумм",
        "duration": _TIME,
        "closed": "active enabled available актив действует доступ",
    },
    "windows": {"dock": "gate door ramp ворот рамп"},
    "schedules": {"supplier": _PLACE, "dock": "gate door ramp ворот рамп", "first": _WHEN, "closed": "holiday праздн"},
    "receiving": {"first": _WHEN, "closed": "holiday праздн"},
    "requests": {
        "deadline": "due latest срок",
        "priority": "urgen rush expedite critical приорит срочн",
        "supplier": "vendor warehouse поставщик склад отправит",
        "divide": "partial частичн",
        "unit": "uom измер",
    },
}
# A heading with a whole word from each of these may be an order's id.
ORDER_WORDS = (
    "order po request requisition doc document заказа заявки",
    "no nr num number ref reference key код номер",
)
# A column of dates or times under one of these bears on when goods leave or arrive.
TIMING_WORDS = "due deliver deadline ship dispatch earliest latest достав постав отгруз"
# These add to what another column says, so they matter even beside it.
ADDING_WORDS = {"lanes": "surcharge toll extra надбав доплат", "requests": "shipped delivered отгружено получено"}
SET_ASIDE_WORDS = "reserved committed allocated резерв зарезерв"
# A heading with one of these words says nothing that a plan goes by.
HARMLESS_WORDS = (
    "center centre phone fax email created creation updated modified changed author expir"
    " телефон автор создан изменен ответствен годност"
)
# One with these is no record's id, and its cells are not looked at. Its other words still count: `Line due date`.
INCIDENTAL_WORDS = "line row external internal user distance km miles строк расстоян км"
# A row whose status begins so may not be meant to count.
VOID_STATUSES = (
    "cancel closed done complete reject inactive block quarant damaged expired"
    " отмен закрыт выполнен аннулир брак заблок карантин просроч"
)
HARMLESS_HEADINGS = (
    "no, № п/п, order date, date ordered, document date, doc date, request date, requisition date, po date,"
    "дата заказа, дата заявки, дата документа"
)
# Rows that differ only in such a column are counts at different times, and not parts of one.
MOMENT_HEADINGS = "date, as of, as of date, period, month, count date, report date, дата, на дату, период, месяц"
