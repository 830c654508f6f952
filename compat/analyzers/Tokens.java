import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.ServiceLoader;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.neo4j.graphdb.schema.AnalyzerProvider;

/** For each line "analyzer TAB text", prints the text as a wildcard sees it, a tab, and its terms with their positions. */
public class Tokens {
    public static void main(String[] args) throws Exception {
        var analyzers = new HashMap<String, Analyzer>();
        for (var provider : ServiceLoader.load(AnalyzerProvider.class)) {
            analyzers.put(provider.getName(), provider.createAnalyzer());
        }
        var in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        try (var out = new PrintWriter(System.out, false, StandardCharsets.UTF_8)) {
            for (String line; (line = in.readLine()) != null; out.print('\n')) {
                String[] parts = line.split("\t", 2);
                Analyzer analyzer = analyzers.get(parts[0]);
                out.print(analyzer.normalize("key", parts[1]).utf8ToString() + "\t");
                try (var stream = analyzer.tokenStream("key", parts[1])) {
                    var term = stream.addAttribute(CharTermAttribute.class);
                    var step = stream.addAttribute(PositionIncrementAttribute.class);
                    stream.reset();
                    for (int position = -1; stream.incrementToken(); ) {
                        position += step.getPositionIncrement();
                        out.print(term + "@" + position + " ");
                    }
                    stream.end();
                }
            }
        }
    }
}
