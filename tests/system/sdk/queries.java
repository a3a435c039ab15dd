import clampforce.client.*;
import clampforce.client.api.*;
import clampforce.client.model.*;

class Queries {
  public static void main(String[] args) throws Exception {
    var client = new ApiClient();
    client.updateBaseUri(args[0]);
    var api = new QueriesApi(client);
    var screw = new EvaluateScrewFromTextOptions().torque("11 Nm").thread("M6").threadFriction("0.12")
        .headFriction("0.12").requiredForce("5 kN").headType(HeadType.COUNTERSUNK);

    var result = api.evaluateScrewFromTextByName(screw);
    var force = result.getClampingForce();
    System.out.println(Math.round(force.getValue()) + " " + force.getUnit() + " " + result.getVerdict());
    System.out.println(Math.round(Double.parseDouble(api.evaluateScrewFromTextAsTextByName("clamping_force", screw))));
  }
}
