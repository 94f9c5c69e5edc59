(** * Substitutions in types compose *)

From DLAL Require Import Statement.

(** A ⇒ B or A ⊸ B *)
Definition arrow (bang : bool) (A B : type) : type := if bang then A ⇒ B else A ⊸ B.

(** Each law is an induction whose one hard case is under the ∀. *)
Local Ltac structurally A :=
  induction A as [| | | | A IH |]; intros; simpl; auto; f_equal; auto;
  apply IH; intros [|a]; simpl; auto.

Lemma rename_type_as_subst A r s :
  (forall a, Alpha (r a) = s a) -> rename_type r A = subst_type s A.
Proof. revert r s. structurally A. now rewrite <- H. Qed.

Lemma subst_type_id A s : (forall a, s a = Alpha a) -> subst_type s A = A.
Proof. revert s. structurally A. now rewrite H. Qed.

Lemma subst_rename_type A r s s' :
  (forall a, s (r a) = s' a) -> subst_type s (rename_type r A) = subst_type s' A.
Proof. revert r s s'. structurally A. now rewrite H. Qed.

Lemma rename_rename_type A r r' r'' :
  (forall a, r' (r a) = r'' a) -> rename_type r' (rename_type r A) = rename_type r'' A.
Proof. revert r r' r''. structurally A. Qed.

Lemma rename_subst_type A r s s' :
  (forall a, rename_type r (s a) = s' a) -> rename_type r (subst_type s A) = subst_type s' A.
Proof.
  revert r s s'. structurally A.
  now rewrite <- H, !(rename_rename_type _ _ _ (fun a => S (r a))).
Qed.

Lemma subst_type_shift A s :
  subst_type (Alpha 0 .: fun a => rename_type S (s a)) (rename_type S A) =
    rename_type S (subst_type s A).
Proof. erewrite rename_subst_type by reflexivity. now apply subst_rename_type. Qed.

Lemma subst_subst_type A s s' s'' :
  (forall a, subst_type s' (s a) = s'' a) -> subst_type s' (subst_type s A) = subst_type s'' A.
Proof. revert s s' s''. structurally A. now rewrite subst_type_shift, H. Qed.

Lemma instance_shift A B : instance (rename_type S A) B = A.
Proof.
  unfold instance. rewrite (subst_rename_type _ _ _ Alpha) by reflexivity.
  now apply subst_type_id.
Qed.

Lemma subst_type_instance A B s :
  subst_type s (instance A B) =
    instance (subst_type (Alpha 0 .: fun a => rename_type S (s a)) A) (subst_type s B).
Proof.
  unfold instance at 1 2. erewrite subst_subst_type by reflexivity. symmetry.
  apply subst_subst_type. intros [|a]; [reflexivity | apply instance_shift].
Qed.

Lemma subst_type_boolean n s : subst_type s (paras n Bool) = paras n Bool.
Proof. induction n; simpl; congruence. Qed.

Lemma subst_type_arrow bang A B s :
  subst_type s (arrow bang A B) = arrow bang (subst_type s A) (subst_type s B).
Proof. now destruct bang. Qed.
