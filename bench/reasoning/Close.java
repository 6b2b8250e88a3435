import org.apache.jena.graph.Graph;
import org.apache.jena.reasoner.ReasonerRegistry;
import org.apache.jena.riot.RDFDataMgr;

/** Closes a file with the smallest of Jena's OWL rule sets, and prints the seconds and the triples as JSON. Reading is not timed. */
public class Close {
  public static void main(String[] arguments) {
    Graph data = RDFDataMgr.loadGraph(arguments[0]);
    long started = System.nanoTime();
    long triples = 0;
    var closure = ReasonerRegistry.getOWLMicroReasoner().bind(data).find();
    for (; closure.hasNext(); closure.next()) triples++;
    double seconds = (System.nanoTime() - started) / 1e9;
    System.out.println("{\"seconds\": " + seconds + ", \"triples\": " + triples + "}");
  }
}
