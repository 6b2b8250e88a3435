import java.io.File;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.apache.jena.http.auth.AuthEnv;
import org.apache.jena.rdfconnection.RDFConnection;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.sparql.util.IsoMatcher;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.query.QueryResults;
import org.eclipse.rdf4j.repository.sparql.SPARQLRepository;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;

/**
 * Jena and RDF4J on their defaults. Each argument is "jena|bearer-jena|rdf4j URL [TOKEN]", for an empty dataset.
 * Prints a line for each step: the argument, the step and "ok" or what went wrong, between tabs.
 */
public class Clients {
  static final String TRIPLES = "triples.ttl", QUADS = "quads.trig", GRAPH = "http://example.org/g?a=1&b#c";
  static final String NAME = "SELECT ?name { <urn:ann> <urn:name> ?name }";
  static final String COUNT = "SELECT (COUNT(*) AS ?n) { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }";
  static final String LONG = "ASK { VALUES ?n { " + "1 ".repeat(5000) + "} }";
  static final String ANN = "\u00c4nn \"A\"\n\ud83d\ude00";
  static String current;

  interface Action {
    void run() throws Exception;
  }

  public static void main(String[] arguments) {
    for (String argument : arguments) {
      String[] words = (current = argument).split(" ");
      String token = words.length > 2 ? words[2] : null;
      if (words[0].equals("rdf4j")) rdf4j(words[1], token);
      else jena(words[1], token, words[0].equals("bearer-jena"));
    }
  }

  static void step(String name, Action action) {
    String outcome = "ok";
    try {
      action.run();
    } catch (Exception | AssertionError error) {
      outcome = error.toString().replaceAll("\\s+", " ");
    }
    System.out.println(current + "\t" + name + "\t" + outcome);
  }

  static void same(Object expected, Object actual) {
    if (!Objects.equals(expected, actual)) throw new AssertionError(actual + ", not " + expected);
  }

  static void fails(String sign, Action action) {
    try {
      action.run();
    } catch (Exception error) {
      for (Throwable cause = error; cause != null; cause = cause.getCause()) {
        if (cause.toString().contains(sign)) return;
      }
      throw new AssertionError(error + " lacks " + sign);
    }
    throw new AssertionError("It did not fail.");
  }

  static void jena(String url, String token, boolean isBearer) {
    try (var connection = RDFConnection.connect(url)) {
      if (token != null) {
        step("is refused a write without the token", () -> fails("401", () -> connection.update("CLEAR ALL")));
        if (isBearer) AuthEnv.get().setBearerToken(url, token);
        else AuthEnv.get().registerUsernamePassword(URI.create(url), "anyone", token);
      }
      Callable<Integer> count = () -> {
        try (var execution = connection.query(COUNT)) {
          return execution.execSelect().next().getLiteral("n").getInt();
        }
      };
      var model = RDFDataMgr.loadModel(TRIPLES);
      var dataset = RDFDataMgr.loadDataset(QUADS);
      step("loads", () -> {
        connection.load(TRIPLES);
        connection.load(GRAPH, model);
        same(8, count.call());
      });
      step("queries", () -> {
        try (var execution = connection.query(NAME)) {
          same(model.createLiteral(ANN, "de"), execution.execSelect().next().get("name"));
        }
        same(true, connection.queryAsk(LONG));
        same(true, connection.queryConstruct("CONSTRUCT WHERE { ?s ?p ?o }").isIsomorphicWith(model));
        same(true, connection.queryDescribe("DESCRIBE <urn:ann>").contains(model.createResource("urn:ann"), null));
      });
      step("fetches", () -> {
        same(true, connection.fetch().isIsomorphicWith(model));
        same(true, connection.fetch(GRAPH).isIsomorphicWith(model));
        same(true, connection.fetchDataset().getNamedModel(GRAPH).isIsomorphicWith(model));
        fails("404", () -> connection.fetch("urn:missing"));
      });
      step("updates", () -> {
        connection.update("DELETE WHERE { ?s <urn:age> ?age } ; INSERT DATA { <urn:a> <urn:b> 1, 2 }");
        same(9, count.call());
        fails("40", () -> connection.update("DROP GRAPH <urn:missing>"));
      });
      step("replaces and deletes graphs", () -> {
        connection.put(model);
        connection.put(GRAPH, TRIPLES);
        same(8, count.call());
        connection.delete(GRAPH);
        connection.delete();
        same(0, count.call());
      });
      step("loads and replaces the dataset", () -> {
        connection.load(model);
        connection.loadDataset(QUADS);
        same(6, count.call());
        connection.putDataset(dataset);
        same(true, IsoMatcher.isomorphic(dataset.asDatasetGraph(), connection.fetchDataset().asDatasetGraph()));
      });
    }
  }

  static void rdf4j(String url, String token) {
    var repository = new SPARQLRepository(url);
    if (token != null) {
      try (var connection = repository.getConnection()) {
        step("is refused a write without the token", () -> fails("Unauthorized", () -> connection.prepareUpdate("CLEAR ALL").execute()));
      }
      repository.setUsernameAndPassword("anyone", token);
    }
    try (var connection = repository.getConnection()) {
      Callable<String> count = () -> QueryResults.singleResult(connection.prepareTupleQuery(COUNT).evaluate()).getValue("n").stringValue();
      var graph = Values.iri(GRAPH);
      var ann = Values.iri("urn:ann");
      step("loads", () -> {
        connection.add(new File(TRIPLES));
        connection.add(new File(TRIPLES), graph);
        same("8", count.call());
      });
      step("queries", () -> {
        var query = connection.prepareTupleQuery(NAME);
        query.setMaxExecutionTime(30);
        same(Values.literal(ANN, "de"), QueryResults.singleResult(query.evaluate()).getValue("name"));
        same(true, connection.prepareBooleanQuery(LONG).evaluate());
        same(4, QueryResults.asList(connection.prepareGraphQuery("CONSTRUCT WHERE { ?s ?p ?o }").evaluate()).size());
        same(true, QueryResults.asModel(connection.prepareGraphQuery("DESCRIBE <urn:ann>").evaluate()).contains(ann, null, null));
        fails("line 1", () -> connection.prepareTupleQuery("SELECT * {").evaluate());
      });
      step("fetches", () -> {
        var model = Rio.parse(new java.io.FileInputStream(TRIPLES), RDFFormat.TURTLE);
        same(true, Models.isomorphic(model, QueryResults.asModel(connection.getStatements(null, null, null))));
        same(4, QueryResults.asList(connection.getStatements(null, null, null, graph)).size());
        same(List.of(graph), QueryResults.asList(connection.getContextIDs()));
        same(4L, connection.size(graph));
        same(true, connection.hasStatement(ann, null, null, false));
      });
      step("updates", () -> {
        connection.prepareUpdate("INSERT DATA { <urn:a> <urn:b> 1, 2 }").execute();
        connection.begin();
        connection.remove(ann, Values.iri("urn:age"), null);
        connection.add(ann, Values.iri("urn:b"), Values.literal(1.5), graph);
        connection.commit();
        same("10", count.call());
        connection.clear(graph);
        same("5", count.call());
      });
    }
    repository.shutDown();
  }
}
