// What the JDBC driver does with sketches, as "name: result" lines for 050_drivers.pl.

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.UUID;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;
import org.postgresql.util.PSQLWarning;

final class Jdbc {
    private static final UUID ID = UUID.fromString("a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11");
    private static final List<String> HINTS = new ArrayList<>();

    private static Connection connect(String options) throws SQLException {
        Properties properties = new Properties();

        properties.setProperty("user", System.getenv("PGUSER"));
        properties.setProperty("options", options);
        return DriverManager.getConnection("jdbc:postgresql://" + System.getenv("PGHOST") + ":"
            + System.getenv("PGPORT") + "/" + System.getenv("PGDATABASE"), properties);
    }

    private static Object valueOf(Connection connection, String sql, Object... parameters)
        throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++)
                statement.setObject(i + 1, parameters[i]);

            ResultSet rows = statement.executeQuery();

            if (statement.getWarnings() instanceof PSQLWarning warning)
                HINTS.add(warning.getServerErrorMessage().getHint());
            rows.next();
            return rows.getObject(1);
        }
    }

    // The distinct count after an item is added again, or the SQLSTATE.
    private static Object addAgain(Connection connection, String kind, String placeholder,
                                   Object item) {
        try {
            return valueOf(connection, "SELECT ull_count(ull_update(" + kind + "s, " + placeholder
                + "))::int FROM seen", item);
        } catch (SQLException error) {
            return error.getSQLState();
        }
    }

    private static void print(String name, Object result) {
        System.out.println(name + ": " + result);
    }

    private static void sendItem(Connection connection, String kind, String cast, Object item) {
        print(kind, addAgain(connection, kind, "?", item));
        print(kind + " as a string", addAgain(connection, kind, "?", item.toString()));
        print(kind + " cast", addAgain(connection, kind, "?::" + cast, item.toString()));
    }

    private static void sendItems(Connection connection) throws SQLException {
        sendItem(connection, "number", "bigint", 42L);
        sendItem(connection, "uuid", "uuid", ID);
        sendItem(connection, "date", "date", LocalDate.of(2026, 1, 1));
        print("java.sql.Date", addAgain(connection, "date", "?", Date.valueOf("2026-01-01")));
        print("warnings", HINTS.size());
        print("hint", HINTS.get(0));
        print("many", valueOf(connection,
            "SELECT ull_count(ull_update_many(numbers, ?::bigint[]))::int FROM seen",
            new long[] {41, 42, 43}));
    }

    private static void moveSketches(Connection connection) throws SQLException, IOException {
        Object text = valueOf(connection, "SELECT numbers FROM seen");
        Object bytes = valueOf(connection, "SELECT numbers::bytea FROM seen");
        String isSame = "SELECT numbers = ?::ull FROM seen";

        print("fetched", text.getClass().getSimpleName() + " " + bytes.getClass().getSimpleName());
        print("passed back", valueOf(connection, isSame, text.toString()) + " "
            + valueOf(connection, isSame, bytes));

        CopyManager copy = connection.unwrap(PGConnection.class).getCopyAPI();
        ByteArrayOutputStream stream = new ByteArrayOutputStream();

        try (Statement statement = connection.createStatement()) {
            statement.execute("CREATE TEMP TABLE copied (sketch ull)");
        }
        copy.copyOut("COPY seen (numbers) TO STDOUT (FORMAT binary)", stream);
        copy.copyIn("COPY copied FROM STDIN (FORMAT binary)",
            new ByteArrayInputStream(stream.toByteArray()));
        print("copied", valueOf(connection, "SELECT sketch = numbers FROM copied, seen"));
    }

    public static void main(String[] arguments) throws SQLException, IOException {
        try (Connection connection = connect("")) {
            sendItems(connection);
            moveSketches(connection);
        }
        try (Connection strict = connect("-c exsketch.suspect_input=error")) {
            print("strict", addAgain(strict, "number", "?", "42"));
        }
    }
}
