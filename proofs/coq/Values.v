(** Facts on minima, maxima, spreads and powers. *)
From Coq Require Import Lia Lqa Qpower.
From Nonsplit Require Import Definitions Graphs.

Lemma lowest_le l v : In v l -> lowest l <= v.
Proof.
  unfold lowest. generalize (hd 0 l). intros d.
  induction l as [|a l IH]; simpl; [easy|]. intros [->|H]; apply Q.min_le_iff; auto using Qle_refl.
Qed.

Lemma highest_ge l v : In v l -> v <= highest l.
Proof.
  unfold highest. generalize (hd 0 l). intros d.
  induction l as [|a l IH]; simpl; [easy|]. intros [->|H]; apply Q.max_le_iff; auto using Qle_refl.
Qed.

Lemma fold_selects (f : Q -> Q -> Q) l v : (forall a b, f a b = a \/ f a b = b) ->
  In v l -> In (fold_right f (hd 0 l) l) l.
Proof.
  intros Hf Hv. assert (H : forall d, In (fold_right f d l) (d :: l)).
  { clear Hv. intros d. induction l as [|a l IH]; simpl in *; [auto|].
    destruct (Hf a (fold_right f d l)) as [-> | ->]; tauto. }
  destruct (H (hd 0 l)) as [<-|]; trivial. destruct l; simpl in *; auto.
Qed.

Lemma lowest_attained (x : values) l p : In p l -> exists q, In q l /\ lowest (map x l) = x q.
Proof.
  intros H. apply (in_map x), (fold_selects Qmin), in_map_iff in H as (q & ? & ?); [eauto|].
  intros a b. unfold Qmin, GenericMinMax.gmin. destruct (a ?= b); auto.
Qed.

Lemma highest_attained (x : values) l p : In p l -> exists q, In q l /\ highest (map x l) = x q.
Proof.
  intros H. apply (in_map x), (fold_selects Qmax), in_map_iff in H as (q & ? & ?); [eauto|].
  intros a b. unfold Qmax, GenericMinMax.gmax. destruct (a ?= b); auto.
Qed.

Definition min_heard n G (x : values) p := lowest (map x (in_neighbors n G p)).
Definition max_heard n G (x : values) p := highest (map x (in_neighbors n G p)).

Lemma heard_between n G x p q : (q < n)%nat -> edge G q p = true ->
  min_heard n G x p <= x q <= max_heard n G x p.
Proof. split; [apply lowest_le|apply highest_ge]; now apply in_map, in_neighbors_spec. Qed.

Lemma min_heard_attained n G x p : (p < n)%nat ->
  exists q, ((q < n)%nat /\ edge G q p = true) /\ min_heard n G x p = x q.
Proof.
  intros Hp. setoid_rewrite <- in_neighbors_spec.
  apply lowest_attained with p, in_neighbors_spec. auto using self_loop.
Qed.

Lemma max_heard_attained n G x p : (p < n)%nat ->
  exists q, ((q < n)%nat /\ edge G q p = true) /\ max_heard n G x p = x q.
Proof.
  intros Hp. setoid_rewrite <- in_neighbors_spec.
  apply highest_attained with p, in_neighbors_spec. auto using self_loop.
Qed.

Lemma heard_within n G x a b p : within n a b x -> (p < n)%nat ->
  a <= min_heard n G x p /\ min_heard n G x p <= max_heard n G x p /\ max_heard n G x p <= b.
Proof.
  intros Hx Hp. pose proof (heard_between n G x p p Hp (self_loop G p)).
  destruct (min_heard_attained n G x p Hp) as (q & [Hq _] & Eq).
  destruct (max_heard_attained n G x p Hp) as (r & [Hr _] & Er).
  rewrite Eq, Er in *. pose proof (Hx q Hq). pose proof (Hx r Hr). lra.
Qed.

Lemma valid_refl n x : valid n x x.
Proof. split; [apply lowest_le|apply highest_ge]; now apply in_map, in_processes. Qed.

Lemma extremes_attained n x : (0 < n)%nat ->
  exists p q, (p < n)%nat /\ (q < n)%nat /\ maximum n x = x p /\ minimum n x = x q.
Proof.
  intros Hn%in_processes.
  destruct (highest_attained x _ _ Hn) as (p & Hp%in_processes & ?).
  destruct (lowest_attained x _ _ Hn) as (q & Hq%in_processes & ?). exists p, q. auto.
Qed.

Lemma spread_ge n x p q : (p < n)%nat -> (q < n)%nat -> x p - x q <= spread n x.
Proof.
  intros Hp Hq. pose proof (valid_refl n x p Hp). pose proof (valid_refl n x q Hq).
  unfold spread. lra.
Qed.

Lemma spread_le n x w : (0 < n)%nat ->
  (forall p q, (p < n)%nat -> (q < n)%nat -> x p - x q <= w) -> spread n x <= w.
Proof.
  intros Hn H. unfold spread.
  destruct (extremes_attained n x Hn) as (p & q & Hp & Hq & -> & ->). auto.
Qed.

Lemma spread_within n x a b : (0 < n)%nat -> within n a b x -> spread n x <= b - a.
Proof.
  intros Hn H. apply spread_le; trivial. intros p q Hp%H Hq%H. lra.
Qed.

Lemma spread_nonneg n x : (0 < n)%nat -> 0 <= spread n x.
Proof. intros Hn. pose proof (spread_ge n x 0 0 Hn Hn). lra. Qed.

Lemma pow_0 a : pow a 0 == 1.
Proof. reflexivity. Qed.

Lemma pow_S a k : pow a (S k) == a * pow a k.
Proof.
  unfold pow. replace (Z.of_nat (S k)) with (1 + Z.of_nat k)%Z by lia.
  now rewrite Qpower_plus' by lia.
Qed.

Lemma pow_nonneg a k : 0 <= a -> 0 <= pow a k.
Proof. apply Qpower_0_le. Qed.

Lemma pow_le_1 a k : 0 <= a <= 1 -> pow a k <= 1.
Proof. intros Ha. induction k as [|k IH]; [rewrite pow_0; lra|rewrite pow_S; nra]. Qed.

Lemma pow_add a j k : pow a (j + k) == pow a j * pow a k.
Proof. induction j as [|j IH]; simpl (_ + _)%nat; rewrite ?pow_0, ?pow_S, ?IH; ring. Qed.

Lemma pow_2 k : pow 2 k == inject_Z (2 ^ Z.of_nat k).
Proof. now rewrite Zpower_Qpower by lia. Qed.

Theorem ceil_log2_spec a L : (ceil_log2 a <= L)%nat <-> a <= pow 2 L.
Proof.
  rewrite pow_2. unfold ceil_log2. transitivity (Qceiling a <= 2 ^ Z.of_nat L)%Z.
  - destruct (Z_lt_le_dec 0 (Qceiling a)).
    + rewrite Z.log2_up_le_pow2; lia.
    + rewrite Z.log2_up_nonpos; lia.
  - split; intros H.
    + rewrite Zle_Qle in H. pose proof (Qle_ceiling a). lra.
    + apply Qceiling_resp_le in H. now rewrite Qceiling_Z in H.
Qed.

(** Process i starts with 0 and all others with 1. *)
Definition zero_at (i : nat) : values := fun p => if (p =? i)%nat then 0 else 1.

Lemma zero_at_within n i : within n 0 1 (zero_at i).
Proof. intros p _. unfold zero_at. destruct (p =? i)%nat; lra. Qed.
