(** * Finite contexts, and tests for the side conditions of Figure 1

    Each context is made in whatever way is simplest, and then tested against its rule. *)

From Coq Require Import Arith Lia List Bool.
Import ListNotations.
From DLAL Require Import Statement.

(** A finite context: the assumptions on the variables 0, 1, and so on. *)
Fixpoint context_of (l : list assumption) : context :=
  match l with [] => empty | a :: l => a .: context_of l end.

Definition type_eq (A B : type) : {A = B} + {A <> B}.
Proof. repeat decide equality. Defined.

Definition same (a b : assumption) : bool :=
  match a, b with
  | Absent, Absent => true
  | In_Gamma A, In_Gamma B | In_Delta A, In_Delta B => if type_eq A B then true else false
  | _, _ => false
  end.

Lemma same_eq a b : same a b = true -> a = b.
Proof. destruct a, b; simpl; try easy; destruct type_eq; congruence. Qed.

Definition first (l : list assumption) : assumption := hd Absent l.

Fixpoint every_from (n x : nat) (test : nat -> assumption -> assumption -> bool) l1 l2 : bool :=
  match n with
  | 0 => true
  | S n => test x (first l1) (first l2) && every_from n (S x) test (tl l1) (tl l2)
  end.

Definition every test l1 l2 : bool := every_from (max (length l1) (length l2)) 0 test l1 l2.

Lemma context_of_0 l : context_of l 0 = first l.
Proof. now destruct l. Qed.

Lemma context_of_S l x : context_of l (S x) = context_of (tl l) x.
Proof. now destruct l. Qed.

Lemma every_sound test l1 l2 :
  every test l1 l2 = true -> forall x,
      test x (context_of l1 x) (context_of l2 x) = true \/
      context_of l1 x = Absent /\ context_of l2 x = Absent.
Proof.
  enough (H : forall n y l1 l2, max (length l1) (length l2) <= n ->
                every_from n y test l1 l2 = true -> forall x,
                test (x + y) (context_of l1 x) (context_of l2 x) = true \/
                context_of l1 x = Absent /\ context_of l2 x = Absent)
    by (intros E x; specialize (H _ _ _ _ (le_n _) E x); now rewrite Nat.add_0_r in H).
  clear. induction n as [|n IH]; intros y l1 l2 L E x.
  - destruct l1, l2; simpl in *; auto; lia.
  - apply andb_prop in E as [? E]. destruct x; rewrite ?context_of_0, ?context_of_S; auto.
    rewrite Nat.add_succ_comm. apply IH; auto. destruct l1, l2; simpl in *; lia.
Qed.

Definition equal : list assumption -> list assumption -> bool := every (fun _ => same).

Lemma equal_sound l1 l2 : equal l1 l2 = true -> forall x, context_of l1 x = context_of l2 x.
Proof. intros E x. destruct (every_sound _ _ _ E x) as [?%same_eq|[]]; congruence. Qed.

Definition either (a b : assumption) : assumption := match a with Absent => b | _ => a end.

Fixpoint union (l1 l2 : list assumption) : list assumption :=
  match l1 with [] => l2 | a :: l1 => either a (first l2) :: union l1 (tl l2) end.

Lemma context_of_union l1 l2 x :
  context_of (union l1 l2) x = either (context_of l1 x) (context_of l2 x).
Proof.
  revert l2 x. induction l1; intros l2 [|x]; simpl; now rewrite ?context_of_0, ?context_of_S.
Qed.

Definition alone (a b : assumption) : bool := same a Absent || same b Absent.
Definition disjoint : list assumption -> list assumption -> bool := every (fun _ => alone).

Lemma alone_joins a b : alone a b = true \/ a = Absent /\ b = Absent -> joins (either a b) a b.
Proof. unfold joins. destruct a, b; simpl; intuition easy. Qed.

Lemma disjoint_sound l1 l2 :
  disjoint l1 l2 = true -> join (context_of (union l1 l2)) (context_of l1) (context_of l2).
Proof. intros E x. rewrite context_of_union. apply alone_joins, (every_sound _ _ _ E). Qed.

(** The side condition of (§ e∗). *)
Definition may_share (mode : discipline) (t : term) (z : nat) (a b : assumption) : bool :=
  if alone a b then true
  else match a with In_Delta _ => same a b && (no_in mode z t <=? 1) | _ => false end.

Lemma may_share_sound mode t z a b :
  may_share mode t z a b = true \/ a = Absent /\ b = Absent ->
  joins (either a b) a b \/
  exists Z, either a b = In_Delta Z /\ a = either a b /\ b = either a b /\ no_in mode z t <= 1.
Proof.
  unfold may_share. intros [Share|]; [destruct alone eqn:?|]; auto using alone_joins.
  right. destruct a as [| |Z]; try easy.
  apply andb_prop in Share as [<-%same_eq ?%Nat.leb_le]. now exists Z.
Qed.

(** The side condition of (B e). *)
Definition may_branch (mode : discipline) (M0 M1 M2 : term) (l : list assumption) : bool :=
  let test z a _ :=
    match a with In_Delta _ => (no z M0 =? 0) || (no z M1 + no z M2 =? 0) | _ => true end in
  match mode with Unrestricted => true | Sequential => every test l [] end.

Lemma may_branch_sound mode M0 M1 M2 l :
  may_branch mode M0 M1 M2 l = true -> mode = Sequential -> unshared (context_of l) M0 M1 M2.
Proof.
  intros E -> z Z Hz. destruct (every_sound _ _ _ E z) as [Test|[]]; [|congruence].
  rewrite Hz, orb_true_iff, !Nat.eqb_eq in Test. lia.
Qed.

Definition singleton (x : nat) (a : assumption) : list assumption := repeat Absent x ++ [a].

Lemma context_of_singleton x a y : context_of (singleton x a) y = single x a y.
Proof. revert y. induction x; intros [|y]; try easy. apply IHx. Qed.

Fixpoint outside (into_gamma : list nat) (x : nat) (l : list assumption) : list assumption :=
  match l with
  | [] => []
  | a :: l =>
      match a with
      | In_Delta A => if existsb (Nat.eqb x) into_gamma then In_Gamma A else In_Delta (§ A)
      | _ => Absent
      end :: outside into_gamma (S x) l
  end.

Definition is_door (a b : assumption) : bool :=
  match a with
  | Absent => same b Absent
  | In_Gamma A | In_Delta (§ A) => same b (In_Delta A)
  | _ => false
  end.

(** The first variable of Δ. *)
Fixpoint a_linear (x : nat) (l : list assumption) : option (nat * type) :=
  match l with [] => None | In_Delta A :: _ => Some (x, A) | _ :: l => a_linear (S x) l end.

Lemma join_singleton l x a :
  disjoint l (singleton x a) = true ->
  join (context_of (union l (singleton x a))) (context_of l) (single x a).
Proof. intros E y. rewrite <- context_of_singleton. now apply disjoint_sound. Qed.

Lemma context_of_map f l x : context_of (map (map_type f) l) x = map_type f (context_of l x).
Proof. revert x. induction l; intros [|x]; simpl; auto. Qed.
