"""What psycopg does with sketches, as "name: result" lines for 050_drivers.pl."""

import datetime
import uuid
from typing import Any

import psycopg

ID = "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"

Connection = psycopg.Connection[tuple[Any, ...]]


def value_of(connection: Connection, sql: str, *parameters: object) -> Any:
    return connection.execute(sql, parameters).fetchall()[0][0]


def add_again(connection: Connection, kind: str, placeholder: str, item: object) -> Any:
    """The distinct count after an item is added again, or the SQLSTATE."""
    sql = f"SELECT ull_count(ull_update({kind}s, {placeholder}))::int FROM seen"
    try:
        return value_of(connection, sql, item)
    except psycopg.Error as error:
        return error.sqlstate


def send_items(connection: Connection) -> None:
    hints: list[str | None] = []
    connection.add_notice_handler(lambda notice: hints.append(notice.message_hint))
    for kind, cast, item in [("number", "bigint", 42), ("uuid", "uuid", uuid.UUID(ID)),
                             ("date", "date", datetime.date(2026, 1, 1))]:
        print(f"{kind}:", add_again(connection, kind, "%s", item))
        print(f"{kind} as a string:", add_again(connection, kind, "%s", str(item)))
        print(f"{kind} cast:", add_again(connection, kind, f"%s::{cast}", str(item)))
    print("warnings:", len(hints))
    print("hint:", hints[0])
    print("many:", value_of(
        connection, "SELECT ull_count(ull_update_many(numbers, %s::bigint[]))::int FROM seen",
        [41, 42, 43]))


def move_sketches(connection: Connection) -> None:
    text = value_of(connection, "SELECT numbers FROM seen")
    data = value_of(connection, "SELECT numbers::bytea FROM seen")
    print("fetched:", type(text).__name__, type(data).__name__)
    print("passed back:", *(value_of(connection, "SELECT numbers = %s::ull FROM seen", sketch)
                            for sketch in (text, data)))

    connection.execute("CREATE TEMP TABLE copied (sketch ull)")
    with connection.cursor().copy("COPY copied FROM STDIN (FORMAT binary)") as copy:
        copy.set_types(["bytea"])
        copy.write_row([data])
    print("copied:", value_of(connection, "SELECT sketch = numbers FROM copied, seen"))


def main() -> None:
    with psycopg.connect(autocommit=True) as connection:
        send_items(connection)
        move_sketches(connection)
    with psycopg.connect(autocommit=True, options="-c exsketch.suspect_input=error") as strict:
        print("strict:", add_again(strict, "number", "%s", "42"))


if __name__ == "__main__":
    main()
