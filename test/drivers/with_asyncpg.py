"""What asyncpg does with sketches, as "name: result" lines for 050_drivers.pl."""

import asyncio
import datetime
import uuid
from typing import Any

import asyncpg  # type: ignore  # it has no annotations

ID = uuid.UUID("a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11")


async def add_again(connection: Any, kind: str, placeholder: str, item: object) -> Any:
    """The distinct count after an item is added again, or the class of the error."""
    try:
        return await connection.fetchval(
            f"SELECT ull_count(ull_update({kind}s, {placeholder}))::int FROM seen", item)
    except asyncpg.PostgresError as error:
        return type(error).__name__


async def send_items(connection: Any) -> None:
    hints: list[str] = []
    connection.add_log_listener(lambda _, notice: hints.append(notice.hint))
    for kind, cast, item in [("number", "bigint", 42), ("uuid", "uuid", ID),
                             ("date", "date", datetime.date(2026, 1, 1))]:
        print(f"{kind}:", await add_again(connection, kind, "$1", item))
        print(f"{kind} as a string:", await add_again(connection, kind, "$1", str(item)))
        print(f"{kind} cast:", await add_again(connection, kind, f"$1::{cast}", item))
    print("warnings:", len(hints))
    print("hint:", hints[0])
    print("many:", await connection.fetchval(
        "SELECT ull_count(ull_update_many(numbers, $1::bigint[]))::int FROM seen", [41, 42, 43]))


async def move_sketches(connection: Any) -> None:
    text = await connection.fetchval("SELECT numbers FROM seen")
    data = await connection.fetchval("SELECT numbers::bytea FROM seen")
    print("fetched:", type(text).__name__, type(data).__name__)
    print("passed back:", await connection.fetchval("SELECT numbers = $1::ull FROM seen", text),
          await connection.fetchval("SELECT numbers = $1::bytea::ull FROM seen", data))

    await connection.set_type_codec("ull", encoder=bytes, decoder=bytes, format="binary")
    await connection.execute("CREATE TEMP TABLE copied (sketch ull)")
    await connection.copy_records_to_table("copied", records=[(data,)])
    print("copied:", await connection.fetchval("SELECT sketch FROM copied") == data)


async def main() -> None:
    connection = await asyncpg.connect()
    await send_items(connection)
    await move_sketches(connection)
    await connection.close()

    strict = await asyncpg.connect(server_settings={"exsketch.suspect_input": "error"})
    print("strict:", await add_again(strict, "number", "$1", "42"))
    await strict.close()


if __name__ == "__main__":
    asyncio.run(main())
