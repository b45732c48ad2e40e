//! Edge lists, tables and matrices give the right verdict, and the summary says how they were read.

use crate::support::Sandbox;

#[test]
fn a_file_that_could_be_misread_as_a_pass_is_violated() {
    let stars = "# round 1\n1 0\n1 2\n# round 2\n0 1\n0 2\n";
    let inward = "to,note,from\n2,a b,0\n2,c,1\n";
    let contacts = "from,to,time\nx,y,9\ny,x,3\ny,z,3\nx,z,9\n";

    for (text, gate, summary) in [
        (stars, "--rounds 1 --at-most 0", "2 graphs"),
        (inward, "--rounds 3 --at-most 1/8", "column 3 sends"),
        (contacts, "--rounds 1 --at-most 0", "contact list, 2 graphs"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("model.txt", text);

        let ran = sandbox.exits(1, &format!("worst --model model.txt {gate}"));
        assert!(ran.err.contains(summary), "{}", ran.err);
    }
}

#[test]
fn each_tool_saves_the_same_graph() {
    let sandbox = Sandbox::new();
    sandbox.write("plain.txt", "3 0\n0 1\n0 2\n");
    let expected = sandbox.prints("graphs --model plain.txt --format digraph6");

    for text in [
        "3.0e+00 0.0e+00\n0.0e+00 1.0e+00\n0.0e+00 2.0e+00\n",
        ",source,target\n0,3,0\n1,0,1\n2,0,2\n",
        "Source,Target\nHost 4,Host 1\nHost 1,Host 2\nHost 1,Host 3\n",
        "[(3, 0), (0, 1), (0, 2)]",
        "0 1 1 0\n0 0 0 0\n0 0 0 0\n1 0 0 0\n",
        "%%MatrixMarket matrix coordinate pattern general\n4 4 3\n4 1\n1 2\n1 3\n",
        "\nGraph 1, order 4.\n4 3\n0 1  0 2  3 0\n",
    ] {
        sandbox.write("saved.txt", text);
        let graphs = sandbox.prints("graphs --model saved.txt --format digraph6");
        assert_eq!(graphs, expected, "{text}");
    }
}

#[test]
fn a_contact_list_without_a_header_points_to_its_option() {
    let sandbox = Sandbox::new();
    sandbox.write("badges.txt", "60 417 903\n30 903 417\n30 903 555\n");
    sandbox.refuses("graphs --model badges.txt", "--time-column");

    let ran = sandbox.exits(0, "graphs --model badges.txt --time-column 1");
    assert!(
        ran.err.contains("903→417, 903→555 | 417→903"),
        "{}",
        ran.err
    );
}
